#pragma once

#include "Interpolator.hpp"

#include <memory>
#include <vector>

// Follows one lane, resampling it to the receiver's clock and shifting it by the difference of the carriers.
class Listener
{
public:
    explicit Listener(const Medium::Lane &lane);

    // Looks at the lane afresh. Returns how many samples it can give.
    size_t available(const Band &receiver);

    // Adds that many samples, or fewer, to the output.
    void mixInto(Sample *output, size_t count, float gain, double cyclesPerSample);

    void skipTo(uint64_t position) { start = position; }
    uint64_t oldestNeeded() const { return start; }

private:
    void chooseInterpolator(const Band &sender, const Band &receiver);
    void fillWindow(size_t count);

    // How much further the interpolator reaches, each way, than one of the usual length.
    int overhang() const { return (interpolator->length - Medium::taps) / 2; }

    const Medium::Lane &lane;
    uint64_t start;
    uint64_t written = 0;
    double fraction = 0;
    double step = 1;
    double phase = 0;
    Band knownSender;
    Band knownReceiver;
    std::shared_ptr<const Interpolator> interpolator;
    std::vector<Sample> window;
    std::vector<Sample> resampled;
};
