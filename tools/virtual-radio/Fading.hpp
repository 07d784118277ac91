#pragma once

#include "Medium.hpp"
#include "Options.hpp"

#include <algorithm>
#include <cmath>
#include <random>
#include <vector>

// Rayleigh multipath in front of one receiver: a tap for each sample, with powers that fall exponentially and sum to 1.
// Each tap is a sum of waves from all round (Clarke's model), so it follows from the seed and the time alone.
class Fading
{
public:
    explicit Fading(const Options &options) : options(options) {}

    // The block starts at that time on the receiver's clock.
    void apply(std::vector<Sample> &block, double seconds, double sampleRate)
    {
        if (sampleRate != drawnForRate)
            draw(sampleRate);
        if (isSilent(block) && isSilent(input))
            return;

        // Gains move in straight lines, each for a hundredth of a Doppler cycle at most: an error below -65 dB.
        const size_t longestLine = std::clamp(sampleRate / (100 * options.dopplerHz + 1e-9), 1.0, 8192.0);
        const size_t memory = taps.size() - 1;
        input.insert(input.end(), block.begin(), block.end());
        std::fill(block.begin(), block.end(), Sample());
        for (size_t done = 0; done < block.size(); done += longestLine)
        {
            const int count = std::min(longestLine, block.size() - done);
            for (size_t delay = 0; delay < taps.size(); delay++)
            {
                const Sample from = gain(taps[delay], seconds + done / sampleRate);
                const Sample to = gain(taps[delay], seconds + (done + count) / sampleRate);
                addEcho(&input[memory + done - delay], &block[done], count, from, (to - from) / float(count));
            }
        }
        input.erase(input.begin(), input.end() - memory);
    }

private:
    static constexpr int wavesOfATap = 16;
    static constexpr size_t mostTaps = 256;
    static constexpr double powerLeftOut = 1e-3;

    struct Wave
    {
        double amplitude, hertz, phaseCycles;
    };

    static bool isSilent(const std::vector<Sample> &samples)
    {
        return std::all_of(samples.begin(), samples.end(), [](Sample sample) { return sample == Sample(); });
    }

    static Sample gain(const std::vector<Wave> &tap, double seconds)
    {
        std::complex<double> sum;
        for (const Wave &wave : tap)
            sum += std::polar(wave.amplitude, 2 * M_PI * (wave.hertz * seconds + wave.phaseCycles));
        return Sample(sum);
    }

    static void addEcho(const Sample *__restrict from, Sample *__restrict to, int count, Sample first, Sample step)
    {
        for (int i = 0; i < count; i++)
            to[i] += (first + step * float(i)) * from[i];
    }

    void draw(double sampleRate)
    {
        // Powers that fall by the ratio r from tap to tap have an RMS spread of sqrt(r) / (1 - r) samples.
        const double spread = options.delaySpreadNs * 1e-9 * sampleRate;
        const double ratio = std::pow(2 * spread / (1 + std::sqrt(1 + 4 * spread * spread)), 2);
        size_t count = 1;
        while (count < mostTaps && std::pow(ratio, count) > powerLeftOut)
            count++;

        // The standard fixes this engine's output, but not that of its distributions.
        std::mt19937 engine(options.seed);
        const auto uniform = [&] { return engine() / 4294967296.0; };
        taps.assign(count, {});
        for (size_t delay = 0; delay < count; delay++)
        {
            const double power = std::pow(ratio, delay) * (1 - ratio) / (1 - std::pow(ratio, count));
            for (int wave = 0; wave < wavesOfATap; wave++)
            {
                const double hertz = options.dopplerHz * std::cos(M_PI * (wave + uniform()) / wavesOfATap);
                const double period = options.fadingPeriodSeconds;
                const double repeating = period > 0 ? std::round(hertz * period) / period : hertz;
                taps[delay].push_back({std::sqrt(power / wavesOfATap), repeating, uniform()});
            }
        }
        input.assign(count - 1, Sample());
        drawnForRate = sampleRate;
    }

    const Options &options;
    double drawnForRate = 0;
    std::vector<std::vector<Wave>> taps;

    // Between blocks, the last samples, whose echoes are still to come.
    std::vector<Sample> input;
};
