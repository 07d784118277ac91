#include "Options.hpp"

#include <locale>
#include <sstream>
#include <stdexcept>
#include <unistd.h>

namespace
{
// Takes arguments out one by one, so that whatever is left over is a mistake.
struct Arguments
{
    SoapySDR::Kwargs left;
    std::string known;

    std::string text(const std::string &key, const std::string &otherwise)
    {
        known += (known.empty() ? "" : ", ") + key;
        const auto node = left.extract(key);
        return node ? node.mapped() : otherwise;
    }

    double number(const std::string &key, double otherwise, double lowest, double highest)
    {
        const std::string typed = text(key, "");
        return typed.empty() ? otherwise : Options::parseNumber(key, typed, lowest, highest);
    }

    bool choice(const std::string &key, const std::string &usual, const std::string &other)
    {
        const std::string typed = text(key, usual);
        if (typed != usual && typed != other)
            throw std::runtime_error(key + " must be " + usual + " or " + other + ", not '" + typed + "'");
        return typed == other;
    }

    bool flag(const std::string &key, bool otherwise)
    {
        return otherwise ? !choice(key, "true", "false") : choice(key, "false", "true");
    }
};
}

Options::Options(const SoapySDR::Kwargs &args)
{
    Arguments typed{args, ""};
    typed.left.erase("driver");
    typed.left.erase("label");
    typed.text("serial", "");
    medium = typed.text("medium", "/dev/shm/radio-virtual-" + std::to_string(getuid()));
    unplug = typed.text("unplug", "");
    profile = typed.text("profile", "");
    const bool plain = profile.empty();
    if (plain)
    {
        // A profile settles these as its driver does.
        halfDuplex = typed.choice("duplex", "full", "half");
        hasTime = typed.flag("time", true);
        hasStatus = typed.flag("status", true);
        shortTransfers = typed.flag("short", false);
        buffer = typed.number("buffer", 0, 0, 131072);
        wraps = typed.flag("wrap", false);
    }
    else
        realTime = typed.flag("realtime", false);

    const int profileBits = profile == "n210" ? 14 : 12;
    bits = typed.number("bits", plain ? 16 : profileBits, 4, 16);
    noiseDb = typed.number("noise", plain ? -50 : -48, -300, 20);
    dcDb = typed.number("dc", -300, -300, 0);
    lossDb = typed.number("loss", plain ? 0 : 30, -100, 300);
    ppm = typed.number("ppm", 0, -1000, 1000);
    delaySpreadNs = typed.number("fading", -1, 0, 10000);
    dopplerHz = typed.number("doppler", 0, 0, 1000);
    fadingPeriodSeconds = typed.number("period", 0, 0, 3600);
    if (delaySpreadNs < 0 && (dopplerHz > 0 || fadingPeriodSeconds > 0))
        throw std::runtime_error("doppler and period need fading, the delay spread in nanoseconds");
    speed = typed.number("speed", 1, 1e-4, 1000);
    idleSpeed = typed.number("idle", speed, 1e-4, 1000);
    patienceSeconds = typed.number("patience", realTime ? 0 : 1, 0, 3600);
    listeners = typed.number("listeners", 0, 0, 8);
    seed = typed.number("seed", 1, 0, 4e9);
    hearsItself = typed.flag("echo", true);
    repeats = typed.flag("repeat", false);
    overflowEvery = typed.number("overflow", 0, 0, 1e15);
    stallAfter = typed.number("stall", 0, 0, 1e15);
    dropFraction = typed.number("drop", 0, 0, 0.9);
    driverArguments = typed.left;
    if (plain && !typed.left.empty())
        throw std::runtime_error("unknown argument '" + typed.left.begin()->first + "'; known ones are " + typed.known);
}

double Options::parseNumber(const std::string &key, const std::string &text, double lowest, double highest)
{
    std::istringstream typed(text);
    typed.imbue(std::locale::classic());
    double value;
    if (!(typed >> value) || !typed.eof() || value < lowest || value > highest)
    {
        std::ostringstream message;
        message << key << " must be a number from " << lowest << " to " << highest << ", not '" << text << "'";
        throw std::runtime_error(message.str());
    }
    return value;
}

bool Options::isUnplugged() const
{
    return !unplug.empty() && access(unplug.c_str(), F_OK) == 0;
}
