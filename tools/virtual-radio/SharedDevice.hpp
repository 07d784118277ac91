#pragma once

#include "Options.hpp"

#include <SoapySDR/Device.hpp>
#include <algorithm>
#include <atomic>
#include <stdexcept>
#include <unistd.h>

using Names = std::vector<std::string>;

// What the plain virtual radio and the profiles share: arguments, an identity on the medium, and a plug.
class SharedDevice : public SoapySDR::Device
{
public:
    explicit SharedDevice(const SoapySDR::Kwargs &args) : options(args)
    {
        static std::atomic<uint32_t> made;
        identity = uint64_t(getpid()) << 32 | ++made;
        requirePresence();
    }

protected:
    static size_t indexOf(const Names &names, const std::string &name)
    {
        const auto found = std::find(names.begin(), names.end(), name);
        if (found == names.end())
            throw std::runtime_error("'" + name + "' is not supported");
        return found - names.begin();
    }

    // As with USB, a handle stays dead after its device has come back.
    void requirePresence()
    {
        if (dead || options.isUnplugged())
        {
            dead = true;
            throw std::runtime_error("the device is unplugged");
        }
    }

    const Options options;
    uint64_t identity;

private:
    std::atomic<bool> dead{false};
};
