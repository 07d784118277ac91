#pragma once

#include "Options.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <thread>

// One direction's settings. A control thread changes them while a stream reads them.
struct Tuning
{
    std::atomic<double> rfHz{2.412e9};
    std::atomic<double> basebandHz{0};
    std::atomic<double> sampleRate{20e6};
    std::atomic<double> bandwidthHz{20e6};
    std::atomic<double> gainDb{0};
    std::atomic<size_t> antenna{0};

    // Where the analogue filter is 3 dB down, on either side of rfHz. With 0 there is no filter.
    std::atomic<double> filterCornerHz{0};
};

enum class Format { Cf32, Cs16, Cs8 };

inline double secondsNow()
{
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

inline float amplitude(double decibels)
{
    return std::pow(10.0, decibels / 20);
}

// Rounds to the nearest integer without a library call, so that loops over samples vectorise. Exact below 2^22.
inline float rounded(float value)
{
    constexpr float shift = 12582912.0f;
    return (value + shift) - shift;
}

// What receive and transmit streams share.
class Stream
{
public:
    Stream(const Options &options, const Tuning &tuning, Format format, uint64_t device)
        : options(options), tuning(tuning), format(format), device(device)
    {
    }

    virtual ~Stream() = default;
    virtual void activate() = 0;
    virtual void deactivate() = 0;
    virtual bool isActive() const = 0;

protected:
    // One crystal drives both the mixer and the converters.
    double trueCarrierHz() const { return (tuning.rfHz + tuning.basebandHz) * (1 + options.ppm * 1e-6); }
    double trueSampleRate() const { return tuning.sampleRate * (1 + options.ppm * 1e-6); }

    size_t transferSize(size_t asked)
    {
        const size_t most = std::min(asked, options.mtu());
        return options.shortTransfers ? std::min(most, 1 + (++transfers * 7919) % 1000) : most;
    }

    // Holds the stream to the wall clock. False means that the block is not due yet.
    bool takeTime(size_t samples, double speed)
    {
        constexpr double longestCatchUp = 0.05;
        const double now = secondsNow();
        const double due = pacedUntil + samples / (tuning.sampleRate * speed);
        if (due <= now)
            pacedUntil = std::max(due, now - longestCatchUp);
        return due <= now;
    }

    // Sleeps for a moment. False means that the deadline has passed.
    static bool waitBefore(double deadline)
    {
        const double left = deadline - secondsNow();
        if (left > 0)
            std::this_thread::sleep_for(std::chrono::duration<double>(std::min(left, 1e-3)));
        return left > 0;
    }

    const Options &options;
    const Tuning &tuning;
    const Format format;
    const uint64_t device;
    double pacedUntil = 0;

private:
    size_t transfers = 0;
};
