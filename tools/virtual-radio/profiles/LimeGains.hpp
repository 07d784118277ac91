#pragma once

#include <algorithm>
#include <cmath>

// What the LMS7002M's stages make of a gain in dB, after LMS7002M.cpp and lms7_device.cpp of LimeSuite 22.09.1.
namespace limeGains
{
inline double lna(double gain)
{
    return gain >= 24 ? std::min(std::floor(gain), 30.0) : std::max(3 * std::floor(gain / 3), 0.0);
}

inline double tia(double gain)
{
    if (gain >= 12)
        return 12;
    return gain >= 9 ? 9 : 0;
}

inline double pga(double gain)
{
    return std::clamp(std::floor(gain + 0.5), -12.0, 19.0);
}

// The first 10 dB of loss come in steps of 1 dB, and the rest in steps of 2.
inline double pad(double gain)
{
    const int loss = std::clamp(52.5 - gain, 0.0, 52.0);
    return 52 - (loss > 10 ? loss / 2 * 2 : loss);
}

// A current of 1 to 63 units. A real chip finds the one for 0 dB by calibration; this one lets the range be reached.
inline double iamp(double gain)
{
    constexpr double calibrated = 16;
    return 20 * std::log10(std::clamp(std::floor(calibrated * std::pow(10, gain / 20) + 0.4), 1.0, 63.0) / calibrated);
}

struct Shares
{
    double lna, tia, pga;
};

// The LNA and PGA follow the rounded gain, but the TIA the exact one. So 30.2 dB gets the TIA's 9 dB on top of 30.
inline Shares shareReceiveGain(double gain)
{
    const double exact = std::clamp(gain, -12.0, 61.0);
    const double whole = std::floor(exact + 0.5);
    const auto tiaFor = [](double total) { return (total > 30 ? 9 : 0) + (total > 39 ? 3 : 0); };

    // The LNA rises first, but keeps its last 3 dB until the PGA has reached 0 dB.
    const double low = whole < 28 ? std::min(lna(whole + 12), 27.0) : lna(whole);
    return {low, double(tiaFor(exact)), whole - low - tiaFor(whole)};
}
}
