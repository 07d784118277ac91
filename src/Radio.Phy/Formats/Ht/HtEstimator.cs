using Radio.Phy.Decoding;
using Radio.Phy.Estimation;
using Radio.Phy.Headers;
using Radio.Phy.Kernels;
using Radio.Phy.Ofdm;
using Radio.Phy.Search;

namespace Radio.Phy.Formats;

/// <summary>
/// The channel of a data field with HT tones. A transmitter may steer the HT fields, so it comes from the one HT-LTF
/// symbol; the five or more known symbols before it are added only if they show the same channel.
/// </summary>
internal sealed class HtEstimator(ToneMap map, ChannelSmoother smoother) : IChannelEstimator
{
    // The two views may differ by this many times what their noise explains. For one channel the misfit is a sum of 51
    // or more exponential terms, with a standard deviation of at most 0.14, and passes this less than once in 10000
    // frames.
    private const float SameChannel = 1.6f;

    // The tones that only HT uses borrow from the smoothed estimate, which each round improves.
    private const int Rounds = 2;

    private readonly IqKernels kernels = IqKernels.Best;
    private readonly TrainingSymbolEstimator own = new(map, smoother);
    private readonly ToneMap legacyMap = CommonPreamble.Tones(map.WidthFactor);
    private readonly int[] htToneOf =
    [
        .. CommonPreamble.Tones(map.WidthFactor).Subcarriers.Select(k => Array.IndexOf(map.Subcarriers, k)),
    ];
    private readonly TrainingAverage combined = new(map);
    private readonly Iq[] legacy = new Iq[map.Stride];
    private readonly Iq[] row = new Iq[map.Stride];

    public ChannelEstimate Estimate(
        ReadOnlySpan<Iq> frame,
        FrameSync sync,
        SymbolDemodulator demodulator,
        in PointGrid grid,
        float noise,
        Span<Iq> channel
    )
    {
        (TrainingAverage average, float error) = own.Estimate(frame, sync, demodulator, grid, noise, channel);
        if (IsSafeEverywhere(channel, grid, noise) || MatchLegacy(sync, noise) is not Iq scale)
        {
            return new(average, error);
        }

        double time = average.MeanTime;
        for (int round = 0; round < Rounds; round++)
        {
            channel.CopyTo(row);
            for (int tone = 0; tone < htToneOf.Length; tone++)
            {
                row[htToneOf[tone]] = legacy[tone] * scale;
            }

            combined.Clear();
            combined.Add(own.Measured, 0, time);
            combined.Add(row, 0, time, sync.Training.Count);
            error = combined.Smooth(smoother, noise, channel);
        }

        return new(combined, error) { Unsmoothed = average };
    }

    private bool IsSafeEverywhere(ReadOnlySpan<Iq> channel, in PointGrid grid, float noise)
    {
        foreach (Iq gain in channel[..map.DataTones])
        {
            if (!grid.IsSafe(gain.Power, noise))
            {
                return false;
            }
        }

        return true;
    }

    // The factor that turns the legacy fields' channel into the HT-LTF's, or null if none does.
    private Iq? MatchLegacy(FrameSync sync, float noise)
    {
        int tones = legacyMap.Tones,
            count = sync.Training.Count;
        Span<Iq> theirs = legacy.AsSpan(0, tones),
            ours = row.AsSpan(0, tones);
        legacyMap.FillSlope(0, Math.Tau * (sync.WindowAdvance - sync.DataWindowAdvance) / map.FftSize, theirs);
        kernels.Multiply(theirs, sync.Training.Sum, new Iq(1f / count, 0), theirs);
        for (int tone = 0; tone < tones; tone++)
        {
            ours[tone] = own.Measured[htToneOf[tone]];
        }

        float theirEnergy = kernels.Energy(theirs, default),
            theirNoise = tones * noise / count;
        Iq correlation = kernels.Dot(ours, theirs);
        float misfit = kernels.Energy(ours, default) - correlation.Power / theirEnergy;
        bool sameChannel = misfit < SameChannel * (tones * noise + theirNoise);

        // Below 0 dB, taking the noise out of their energy would leave a divisor that is mostly error.
        bool strongEnough = theirEnergy > 2 * theirNoise;
        return sameChannel && strongEnough ? correlation * (1 / (theirEnergy - theirNoise)) : null;
    }
}
