#include "Attached.hpp"

#include <cstdlib>
#include <iostream>
#include <random>
#include <sstream>

namespace
{
std::string take(SoapySDR::Kwargs &args, const std::string &key, const std::string &otherwise)
{
    const auto node = args.extract(key);
    return node ? node.mapped() : otherwise;
}

Attached parseRadio(const std::string &text, size_t index)
{
    constexpr size_t serialDigits = 32;
    SoapySDR::Kwargs args = SoapySDR::KwargsFromString(text);
    const std::string serial = take(args, "serial", std::to_string(index + 1));
    if (serial.size() > serialDigits || serial.find_first_not_of("0123456789abcdef") != std::string::npos)
        throw std::runtime_error("serial must be at most 32 hexadecimal digits, not '" + serial + "'");

    const std::string realTime = take(args, "realtime", "false");
    if (realTime != "true" && realTime != "false")
        throw std::runtime_error("realtime must be false or true, not '" + realTime + "'");
    if (realTime == "true")
        args.emplace("patience", "0");

    for (const char *key : {"profile", "duplex", "time", "status", "short", "buffer", "wrap"})
    {
        if (args.count(key) != 0)
            throw std::runtime_error(std::string(key) + " is settled by the radio that is stood in for");
    }

    Attached radio{std::string(serialDigits - serial.size(), '0') + serial, Options(args)};
    radio.options.realTime = realTime == "true";
    return radio;
}
}

std::vector<Attached> attachedRadios(const char *variable, const std::string &defaults)
{
    const char *value = std::getenv(variable);
    std::istringstream list(std::string(value != nullptr ? value : "") + ";");
    std::vector<Attached> radios;
    size_t index = 0;
    for (std::string text; std::getline(list, text, ';'); index++)
    {
        try
        {
            Attached radio = parseRadio(defaults + "," + text, index);
            if (!radio.options.isUnplugged())
                radios.push_back(std::move(radio));
        }
        catch (const std::runtime_error &error)
        {
            std::cerr << variable << ": " << error.what() << std::endl;
        }
    }
    return radios;
}

uint64_t newIdentity()
{
    std::random_device random;
    return uint64_t(random()) << 32 | random();
}
