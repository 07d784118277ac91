#include "Listener.hpp"

#include <cmath>
#include <cstring>

namespace
{
constexpr int phases = 512;
using Floats = float __attribute__((vector_size(16)));

// The modified Bessel function I0, by its series.
double bessel(double x)
{
    double sum = 1, term = 1;
    for (int k = 1; k < 25; k++)
        sum += term *= x * x / (4.0 * k * k);
    return sum;
}

// A Kaiser-windowed sinc for each fractional delay, flat to -50 dB over 90% of the band. Taps are doubled for I and Q.
const std::vector<float> &interpolator()
{
    static const std::vector<float> table = []
    {
        constexpr double beta = 5;
        constexpr int half = Medium::taps / 2;
        std::vector<float> taps;
        for (int phase = 0; phase <= phases; phase++)
        {
            for (int k = 0; k < Medium::taps; k++)
            {
                const double x = k - (half - 1) - double(phase) / phases;
                const double sinc = x == 0 ? 1 : std::sin(M_PI * x) / (M_PI * x);
                taps.insert(taps.end(), 2, sinc * bessel(beta * std::sqrt(1 - x * x / (half * half))) / bessel(beta));
            }
        }
        return taps;
    }();
    return table;
}

Sample filter(const Sample *samples, const float *taps)
{
    Floats sums[4] = {};
    for (int k = 0; k < Medium::taps / 2; k++)
    {
        Floats x, h;
        std::memcpy(&x, samples + 2 * k, sizeof x);
        std::memcpy(&h, taps + 4 * k, sizeof h);
        sums[k % 4] += x * h;
    }
    const Floats sum = sums[0] + sums[1] + sums[2] + sums[3];
    return {sum[0] + sum[2], sum[1] + sum[3]};
}
}

Listener::Listener(const Medium::Lane &lane) : lane(lane), start(lane.written)
{
}

size_t Listener::available(double receiverRate)
{
    // A transmitter may lap a receiver in the moment before it sees the new seat.
    if (lane.written - start > Medium::laneLength)
        skipTo(lane.written);

    const double ahead = double(lane.written - start) - Medium::taps - fraction;
    step = lane.sampleRate / receiverRate;
    return ahead > 0 ? std::ceil(ahead / step) : 0;
}

void Listener::mixInto(Sample *output, size_t count, float gain, double cyclesPerSample)
{
    window.resize(size_t(fraction + (count - 1) * step) + Medium::taps);
    for (size_t i = 0; i < window.size(); i++)
        window[i] = lane.ring[(start + i) % Medium::laneLength];

    const float *taps = interpolator().data();
    const std::complex<double> turn = std::polar(1.0, 2 * M_PI * cyclesPerSample);
    std::complex<double> carrier = std::polar(double(gain), 2 * M_PI * phase);
    for (size_t i = 0; i < count; i++, carrier *= turn)
    {
        const double position = fraction + i * step;
        const int whole = position;
        output[i] += Sample(carrier) * filter(&window[whole], taps + 2 * Medium::taps * int((position - whole) * phases + 0.5));
    }

    double whole;
    fraction = std::modf(fraction + count * step, &whole);
    start += uint64_t(whole);
    phase = std::fmod(phase + count * cyclesPerSample, 1.0);
}
