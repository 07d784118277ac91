#pragma once

#include <SoapySDR/Types.hpp>
#include <string>

// The device arguments. docs/virtual-radio.md describes each one.
struct Options
{
    explicit Options(const SoapySDR::Kwargs &args);

    bool isUnplugged() const;
    double fullScale() const { return 1 << (bits - 1); }
    size_t mtu() const { return buffer > 0 ? buffer : 8192; }

    std::string medium;
    std::string unplug;
    int bits;
    double noiseDb;
    double dcDb;
    double lossDb;
    double ppm;
    double speed;
    double idleSpeed;
    double patienceSeconds;
    unsigned listeners;
    unsigned seed;
    bool hearsItself;
    bool halfDuplex;
    bool hasTime;
    bool hasStatus;

    bool shortTransfers;
    size_t buffer;
    bool wraps;
    bool repeats;
    size_t overflowEvery;
    size_t stallAfter;
    double dropFraction;
};
