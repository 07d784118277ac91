#include "Listener.hpp"

#include <cmath>
#include <cstring>

// The loader picks the AVX2 version of a function where the processor has it.
#if defined(__x86_64__) && defined(__GLIBC__) && __GNUC__ >= 12
#define WIDE_VECTORS __attribute__((target_clones("arch=x86-64-v3", "default")))
#else
#define WIDE_VECTORS
#endif

namespace
{
using Floats = float __attribute__((vector_size(32), aligned(4), may_alias));
using Quad = float __attribute__((vector_size(16)));

// The length is a multiple of 8.
__attribute__((always_inline)) inline Sample filter(const Sample *samples, const float *taps, int length)
{
    const Floats *x = reinterpret_cast<const Floats *>(samples);
    const Floats *h = reinterpret_cast<const Floats *>(taps);
    Floats even = x[0] * h[0], odd = x[1] * h[1];
    for (int k = 2; k < length / 4; k += 2)
    {
        even += x[k] * h[k];
        odd += x[k + 1] * h[k + 1];
    }
    const Floats sum = even + odd;
    const Quad folded = Quad{sum[0], sum[1], sum[2], sum[3]} + Quad{sum[4], sum[5], sum[6], sum[7]};
    const Quad pair = folded + Quad{folded[2], folded[3], folded[0], folded[1]};
    return {pair[0], pair[1]};
}

WIDE_VECTORS void resample(const Interpolator &taps, const Sample *input, double first, double step,
                           std::vector<Sample> &output)
{
    // Positions are in fixed point, with 40 bits of fraction.
    constexpr int shift = 40;
    constexpr uint64_t one = uint64_t(1) << shift;
    const uint64_t stride = step * one;
    const uint64_t phases = taps.phases;
    const int length = taps.length;
    const float *real = taps.real.data();
    const float *imaginary = taps.imaginary.empty() ? nullptr : taps.imaginary.data();
    uint64_t position = first * one;
    for (Sample &sample : output)
    {
        const Sample *around = input + (position >> shift);
        const size_t row = 2 * length * ((position % one * phases + one / 2) >> shift);
        position += stride;
        if (imaginary == nullptr)
            sample = filter(around, real + row, Medium::taps);
        else
        {
            const Sample quadrature = filter(around, imaginary + row, length);
            sample = filter(around, real + row, length) + Sample(-quadrature.imag(), quadrature.real());
        }
    }
}

// Turns a short run at a time, so that the loop vectorises and the carrier keeps double precision.
WIDE_VECTORS void addTurned(const Sample *input, Sample *output, size_t count, std::complex<double> carrier,
                            double cycles)
{
    constexpr size_t run = 64;
    const std::complex<double> turn = std::polar(1.0, 2 * M_PI * cycles);
    std::complex<double> runTurn = 1;
    Sample turns[run];
    for (size_t i = 0; i < run; i++, runTurn *= turn)
        turns[i] = Sample(runTurn);

    for (size_t done = 0; done < count; done += run, carrier *= runTurn)
    {
        const Sample atStart(carrier);
        const size_t length = std::min(run, count - done);
        for (size_t i = 0; i < length; i++)
            output[done + i] += atStart * turns[i] * input[done + i];
    }
}
}

Listener::Listener(const Medium::Lane &lane) : lane(lane), start(lane.written)
{
}

size_t Listener::available(const Band &receiver)
{
    // In this order, a burst that is over shows all its samples.
    const bool inBurst = lane.inBurst;
    written = lane.written;

    // A transmitter may lap a receiver in the moment before it sees the new seat.
    if (written - start > Medium::laneLength)
        skipTo(written);

    chooseInterpolator(bandOf(lane), receiver);
    const double ahead = double(written - start) - Medium::taps - fraction - (inBurst ? overhang() : 0);
    return ahead > 0 ? std::ceil(ahead / step) : 0;
}

void Listener::mixInto(Sample *output, size_t count, float gain, double cyclesPerSample)
{
    fillWindow(size_t(fraction + (count - 1) * step) + interpolator->length + 1);
    const Sample *heard = &window[Medium::taps / 2 - 1];
    if (step != 1 || fraction != 0 || !interpolator->imaginary.empty())
    {
        resampled.resize(count);
        resample(*interpolator, window.data(), fraction, step, resampled);
        heard = resampled.data();
    }
    addTurned(heard, output, count, std::polar(double(gain), 2 * M_PI * phase), cyclesPerSample);

    double whole;
    fraction = std::modf(fraction + count * step, &whole);
    start += uint64_t(whole);
    phase = std::fmod(phase + count * cyclesPerSample, 1.0);
}

void Listener::chooseInterpolator(const Band &sender, const Band &receiver)
{
    if (sender.fields() == knownSender.fields() && receiver.fields() == knownReceiver.fields())
        return;

    static const auto wholeBand = std::make_shared<const Interpolator>();
    knownSender = sender;
    knownReceiver = receiver;

    // A transmitter may have changed its rate since the receiver found that it hears it.
    step = std::min(sender.sampleRate / receiver.sampleRate, Passband::greatestRateRatio);
    const Passband band(sender, receiver);
    interpolator = band.passesAll() ? wholeBand : std::make_shared<const Interpolator>(band, sender.sampleRate, step);
}

// What lies past the end of a burst is silence.
void Listener::fillWindow(size_t count)
{
    window.resize(count);
    const uint64_t first = start - overhang();
    const size_t present = std::min<size_t>(count, written - first);
    const size_t at = first % Medium::laneLength;
    const size_t beforeWrap = std::min<size_t>(present, Medium::laneLength - at);
    std::copy_n(lane.ring + at, beforeWrap, window.begin());
    std::copy_n(lane.ring, present - beforeWrap, window.begin() + beforeWrap);
    std::fill(window.begin() + present, window.end(), Sample());
}
