#pragma once

#include "Medium.hpp"

#include <vector>

// Follows one lane, resampling it to the receiver's clock and shifting it by the difference of the carriers.
class Listener
{
public:
    explicit Listener(const Medium::Lane &lane);

    // Looks at the lane afresh. Returns how many samples it can give.
    size_t available(double receiverRate);

    // Adds that many samples, or fewer, to the output.
    void mixInto(Sample *output, size_t count, float gain, double cyclesPerSample);

    void skipTo(uint64_t position) { start = position; }
    uint64_t oldestNeeded() const { return start; }

private:
    const Medium::Lane &lane;
    uint64_t start;
    double fraction = 0;
    double step = 1;
    double phase = 0;
    std::vector<Sample> window;
};
