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
        std::istringstream typed(text(key, ""));
        typed.imbue(std::locale::classic());
        double value = otherwise;
        if (!typed.str().empty() && (!(typed >> value) || !typed.eof() || value < lowest || value > highest))
        {
            std::ostringstream message;
            message << key << " must be a number from " << lowest << " to " << highest << ", not '" << typed.str() << "'";
            throw std::runtime_error(message.str());
        }
        return value;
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
    bits = typed.number("bits", 16, 4, 16);
    noiseDb = typed.number("noise", -50, -300, 20);
    dcDb = typed.number("dc", -300, -300, 0);
    lossDb = typed.number("loss", 0, -100, 300);
    ppm = typed.number("ppm", 0, -1000, 1000);
    speed = typed.number("speed", 1, 1e-4, 1000);
    idleSpeed = typed.number("idle", speed, 1e-4, 1000);
    patienceSeconds = typed.number("patience", 1, 0, 3600);
    listeners = typed.number("listeners", 0, 0, 8);
    seed = typed.number("seed", 1, 0, 4e9);
    hearsItself = typed.flag("echo", true);
    halfDuplex = typed.choice("duplex", "full", "half");
    hasTime = typed.flag("time", true);
    hasStatus = typed.flag("status", true);
    shortTransfers = typed.flag("short", false);
    buffer = typed.number("buffer", 0, 0, 131072);
    wraps = typed.flag("wrap", false);
    repeats = typed.flag("repeat", false);
    overflowEvery = typed.number("overflow", 0, 0, 1e15);
    stallAfter = typed.number("stall", 0, 0, 1e15);
    dropFraction = typed.number("drop", 0, 0, 0.9);
    if (!typed.left.empty())
        throw std::runtime_error("unknown argument '" + typed.left.begin()->first + "'; known ones are " + typed.known);
}

bool Options::isUnplugged() const
{
    return !unplug.empty() && access(unplug.c_str(), F_OK) == 0;
}
