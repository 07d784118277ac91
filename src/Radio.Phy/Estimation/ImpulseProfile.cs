using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Radio.Phy.Kernels;
using Radio.Phy.Ofdm;

namespace Radio.Phy.Estimation;

/// <summary>
/// A channel's power against delay, in samples after the start of the FFT window. Delays wrap around.
/// </summary>
internal sealed class ImpulseProfile
{
    // A tap counts when it is this far above the noise (one in 400 noise taps is) and within 30 dB of the strongest.
    private const float AboveNoise = 6;
    private const float BelowPeak = 1e-3f;

    // Where several window positions are free of interference, this prefers the middle of the guard interval.
    private const float CentrePull = 0.002f;

    private readonly ToneMap map;
    private readonly Iq[] taper;
    private readonly Iq[] unrotation;
    private readonly int[] holes;
    private readonly Iq[] row;
    private readonly Iq[] bins;
    private readonly Iq[] taps;
    private readonly float noiseGain;

    // Three turns of the delays, so that a stretch around any of the middle turn needs no wrapping.
    private readonly float[] power;

    // The power within some reach of each delay.
    private readonly float[] stretches;
    private int stretchReach;

    public ImpulseProfile(ToneMap map)
    {
        this.map = map;
        int size = map.FftSize;
        (taper, bins, taps) = (new Iq[size], new Iq[size], new Iq[size]);
        (power, stretches) = (new float[3 * size], new float[size]);
        row = new Iq[map.Stride];
        unrotation = Array.ConvertAll(map.ToneRotation, rotation => rotation.Conjugate);

        // A Hann taper over each occupied band keeps a strong path's side lobes from passing as echoes.
        int halfWidth = map.Subcarriers.Max(map.WithinCopy) + 1;
        int[] band = [.. Enumerable.Range(-size / 2, size).Where(k => Math.Abs(map.WithinCopy(k)) < halfWidth)];
        foreach (int k in band)
        {
            float weight = 0.5f + 0.5f * MathF.Cos(MathF.PI * map.WithinCopy(k) / halfWidth);
            taper[k & (size - 1)] = new Iq(weight, 0);
            noiseGain += weight * weight;
        }

        holes = [.. band.Except(map.Subcarriers).Select(k => k & (size - 1)).OrderBy(bin => (bin + size / 2) % size)];
    }

    private float this[int delay] => power[delay & (stretches.Length - 1)];

    public void Measure(ReadOnlySpan<Iq> channel)
    {
        IqKernels kernels = IqKernels.Best;
        kernels.Multiply(channel, unrotation, new Iq(1, 0), row);
        map.RowToBins.Copy(row, bins);
        foreach (int hole in holes)
        {
            bins[hole] = default;
        }

        // The empty tones in the middle of a band would put a floor under every delay, so each continues its lower
        // neighbour.
        Iq turn = kernels.Dot(bins.AsSpan(1), bins);
        turn *= 1 / (turn.Magnitude + 1e-20f);
        foreach (int hole in holes)
        {
            bins[hole] = bins[(hole - 1) & (bins.Length - 1)] * turn;
        }

        map.Inverse.Transform(bins, default, taper, taps);
        for (int start = 0; start < power.Length; start += taps.Length)
        {
            kernels.Powers(taps, power.AsSpan(start));
        }

        stretchReach = int.MaxValue;
    }

    /// <summary>
    /// The middle of the stretch of 2 <paramref name="reach"/> + 1 taps that holds the most power. It is quickest for
    /// reaches in ascending order.
    /// </summary>
    public int StrongestStretch(int reach)
    {
        int size = stretches.Length;
        if (reach < stretchReach)
        {
            power.AsSpan(0, size).CopyTo(stretches);
            stretchReach = 0;
        }

        while (stretchReach < reach)
        {
            stretchReach++;
            Widen(power.AsSpan(size - stretchReach, size), power.AsSpan(size + stretchReach, size));
        }

        // Floats that are not negative are in the order of their bits, and integers are searched faster.
        ReadOnlySpan<int> bits = MemoryMarshal.Cast<float, int>(stretches);
        return bits.IndexOf(TensorPrimitives.Max(bits));
    }

    /// <summary>The mean delay of the power within <paramref name="reach"/> of a tap.</summary>
    public double MeanDelay(int around, int reach)
    {
        double sum = float.Epsilon,
            moment = 0;
        for (int offset = -reach; offset <= reach; offset++)
        {
            sum += this[around + offset];
            moment += this[around + offset] * offset;
        }

        return around + moment / sum;
    }

    /// <summary>
    /// The earliest peak, in the guard interval before the strongest, that has a quarter of its power or more.
    /// </summary>
    public int FirstPath(int strongest, float toneNoise)
    {
        int step = map.WidthFactor;
        float least = Math.Max(this[strongest] / 4, 2 * AboveNoise * noiseGain * toneNoise);
        for (int delay = strongest - Timing.Guard * step; delay < strongest - step; delay++)
        {
            if (this[delay] > least && this[delay] >= this[delay + 1] && this[delay] >= this[delay + step])
            {
                return delay;
            }
        }

        return strongest;
    }

    /// <summary>
    /// How many samples before the end of the first path's guard a window must start to suffer the least interference.
    /// </summary>
    public int BestAdvance(int firstPath, int guard, float toneNoise)
    {
        int earliest = -map.FftSize / 4,
            lowest = -guard / 2;
        float least = Math.Max(
            BelowPeak * TensorPrimitives.Max(power.AsSpan(0, map.FftSize)),
            AboveNoise * noiseGain * toneNoise
        );
        Span<float> cost = stackalloc float[guard - lowest + 1];
        for (int delay = earliest; delay < map.FftSize / 2; delay++)
        {
            float tap = this[firstPath + delay];
            if (tap < least && delay != 0)
            {
                continue;
            }

            for (int i = 0; i < cost.Length; i++)
            {
                int fromMiddle = Math.Abs(delay + lowest + i - guard / 2);
                cost[i] += tap * (Math.Max(0, fromMiddle - guard / 2) + CentrePull * fromMiddle * fromMiddle);
            }
        }

        int best = 0;
        for (int i = 1; i < cost.Length; i++)
        {
            best = cost[i] < cost[best] ? i : best;
        }

        return lowest + best;
    }

    private void Widen(ReadOnlySpan<float> earlier, ReadOnlySpan<float> later)
    {
        Span<Vector<float>> sums = MemoryMarshal.Cast<float, Vector<float>>(stretches.AsSpan());
        ReadOnlySpan<Vector<float>> left = MemoryMarshal.Cast<float, Vector<float>>(earlier);
        ReadOnlySpan<Vector<float>> right = MemoryMarshal.Cast<float, Vector<float>>(later);
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] += left[i] + right[i];
        }
    }
}
