#pragma once

#include "Passband.hpp"

#include <vector>

// A Kaiser-windowed filter for each fractional delay. Every tap is stored twice, for I and Q.
struct Interpolator
{
    // Passes the whole band, flat to -50 dB over 90% of it.
    Interpolator()
    {
        for (int phase = 0; phase <= phases; phase++)
        {
            for (int k = 0; k < length; k++)
            {
                const double x = distance(phase, k);
                const double sinc = x == 0 ? 1 : std::sin(M_PI * x) / (M_PI * x);
                real.insert(real.end(), 2, sinc * window(x, 5));
            }
        }
    }

    // Passes part of the band. The step is in input samples an output sample: a slower receiver needs sharper edges.
    Interpolator(const Passband &band, double sampleRate, double step)
        : length(8 * std::lround(Medium::taps / 8 * std::max(step, 1.0))), phases(512 / std::max(int(step), 1))
    {
        constexpr int slices = 256;
        const double sliceHz = (band.highHz - band.lowHz) / slices;
        const double firstHz = band.lowHz + sliceHz / 2;
        std::vector<double> weights;
        for (int i = 0; i < slices; i++)
            weights.push_back(band.gainAt(firstHz + i * sliceHz) * sliceHz / sampleRate);

        // The skirts of a narrow filter must not be the window's side lobes.
        const double beta = band.isNarrow() ? 10 : 5;
        for (int phase = 0; phase <= phases; phase++)
        {
            for (int k = 0; k < length; k++)
            {
                // The inverse Fourier transform of the weights, by Horner's rule.
                const double x = distance(phase, k);
                const double radiansPerHz = -2 * M_PI * x / sampleRate;
                const std::complex<double> turn = std::polar(1.0, radiansPerHz * sliceHz);
                std::complex<double> tap = 0;
                for (int i = slices - 1; i >= 0; i--)
                    tap = tap * turn + weights[i];
                tap *= std::polar(window(x, beta), radiansPerHz * firstHz);
                real.insert(real.end(), 2, tap.real());
                imaginary.insert(imaginary.end(), 2, tap.imag());
            }
        }
    }

    int length = Medium::taps;
    int phases = 512;
    std::vector<float> real;
    std::vector<float> imaginary;

private:
    double distance(int phase, int k) const { return k - (length / 2 - 1) - double(phase) / phases; }

    double window(double x, double beta) const
    {
        return bessel(beta * std::sqrt(1 - 4 * x * x / (length * length))) / bessel(beta);
    }

    // The modified Bessel function I0, by its series.
    static double bessel(double x)
    {
        double sum = 1, term = 1;
        for (int k = 1; k < 25; k++)
            sum += term *= x * x / (4.0 * k * k);
        return sum;
    }
};
