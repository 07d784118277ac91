#pragma once

#include <SoapySDR/Device.hpp>

// A real radio that the virtual one can imitate. docs/virtual-radio.md says how far, and from which source.
struct Profile
{
    const char *name;

    // What the driver's search adds to the arguments.
    const char *foundAs;

    SoapySDR::Device *(*make)(const SoapySDR::Kwargs &);
};

template <typename T>
SoapySDR::Device *makeProfile(const SoapySDR::Kwargs &args)
{
    return new T(args);
}

extern const Profile b210Profile, n210Profile, limeProfile, plutoProfile;
