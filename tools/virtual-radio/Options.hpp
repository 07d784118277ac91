#pragma once

#include <SoapySDR/Types.hpp>
#include <string>

// The device arguments. docs/virtual-radio.md describes each one.
struct Options
{
    explicit Options(const SoapySDR::Kwargs &args);

    static double parseNumber(const std::string &key, const std::string &text, double lowest, double highest);

    bool isUnplugged() const;
    double fullScale() const { return 1 << (bits - 1); }
    size_t mtu() const { return buffer > 0 ? buffer : 8192; }

    std::string profile;

    // With a profile, the arguments that are not ours. They are for the driver that it imitates.
    SoapySDR::Kwargs driverArguments;

    std::string medium;
    std::string unplug;
    int bits;
    double noiseDb;
    double dcDb;
    double lossDb;
    double ppm;

    // Negative for a channel that does not fade.
    double delaySpreadNs;
    double dopplerHz;
    double fadingPeriodSeconds;

    double speed;
    double idleSpeed;
    double patienceSeconds;
    unsigned listeners;
    unsigned seed;
    bool hearsItself;
    bool halfDuplex = false;
    bool realTime = false;
    bool hasTime = true;
    bool hasStatus = true;

    bool shortTransfers = false;
    size_t buffer = 0;
    bool wraps = false;
    bool repeats;
    size_t overflowEvery;
    size_t stallAfter;
    double dropFraction;
};
