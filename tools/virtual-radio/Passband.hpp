#pragma once

#include "Medium.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

// The part of the spectrum that a radio sends or receives.
struct Band
{
    double carrierHz = 0;
    double sampleRate = 0;

    // The analogue filter, if its corner is not 0. It is centred on the oscillator, which may lie beside the carrier.
    double cornerHz = 0;
    double centreHz = 0;

    auto fields() const { return std::tie(carrierHz, sampleRate, cornerHz, centreHz); }
};

inline Band bandOf(const Medium::Lane &lane)
{
    return {lane.carrierHz, lane.sampleRate, lane.filterCorner * Medium::filterStepHz, lane.filterCentreHz};
}

// What gets from a transmitter to a receiver. Frequencies are relative to the transmitter's carrier.
class Passband
{
public:
    static constexpr double greatestRateRatio = 32;

    Passband(const Band &sender, const Band &receiver) : sender(sender), receiver(receiver)
    {
        const double apart = receiver.carrierHz - sender.carrierHz;
        this->receiver.centreHz += apart;
        const double reach = sameRate(sender, receiver) ? INFINITY : receiver.sampleRate / 2;
        lowHz = std::max(-sender.sampleRate / 2, apart - reach);
        highHz = std::min(sender.sampleRate / 2, apart + reach);
    }

    // At one sample rate nothing is filtered out and the spectrum wraps round, so the carriers must be closer.
    static bool overlaps(const Band &sender, const Band &receiver)
    {
        const double ratio = sender.sampleRate / receiver.sampleRate;
        const double width = receiver.sampleRate + (sameRate(sender, receiver) ? 0 : sender.sampleRate);
        const bool ratesFit = ratio <= greatestRateRatio && ratio >= 1 / greatestRateRatio;
        return ratesFit && std::abs(sender.carrierHz - receiver.carrierHz) < width / 2;
    }

    bool passesAll() const { return highHz - lowHz == sender.sampleRate && !cuts(sender) && !cuts(receiver); }
    bool isNarrow() const { return std::min(cornerOf(sender), cornerOf(receiver)) < sender.sampleRate / 16; }
    double gainAt(double hertz) const { return gainOf(sender, hertz) * gainOf(receiver, hertz); }

    double lowHz;
    double highHz;

private:
    static bool sameRate(const Band &a, const Band &b) { return std::abs(a.sampleRate / b.sampleRate - 1) < 0.01; }
    static double cornerOf(const Band &band) { return band.cornerHz > 0 ? band.cornerHz : INFINITY; }

    // A filter whose corners lie outside the band counts as flat. The margin allows for crystals.
    bool cuts(const Band &band) const
    {
        return 1.02 * cornerOf(band) < std::max(highHz - band.centreHz, band.centreHz - lowHz);
    }

    // The magnitude of a third-order Butterworth filter.
    double gainOf(const Band &band, double hertz) const
    {
        return cuts(band) ? 1 / std::sqrt(1 + std::pow((hertz - band.centreHz) / band.cornerHz, 6)) : 1;
    }

    Band sender;
    Band receiver;
};
