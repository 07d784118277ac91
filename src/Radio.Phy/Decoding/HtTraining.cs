using Radio.Phy.Estimation;
using Radio.Phy.Kernels;
using Radio.Phy.Ofdm;
using Radio.Phy.Search;

namespace Radio.Phy.Decoding;

/// <summary>
/// The channel of a data field with HT tones. A transmitter may steer the HT fields, so it comes from the one HT-LTF symbol;
/// the five or more known symbols before it are added only if they show the same channel.
/// </summary>
internal sealed class HtTraining(ToneMap map, ChannelSmoother smoother)
{
    // The two views may differ by this many times what their noise explains.
    private const float SameChannel = 1.6f;

    // The tones that only HT uses borrow from the smoothed estimate, which each round improves.
    private const int Rounds = 2;

    private readonly IqKernels kernels = IqKernels.Best;
    private readonly ToneMap legacyMap = ToneMap.OfPreamble(map.Oversampling);
    private readonly int[] htToneOf =
    [
        .. ToneMap.OfPreamble(map.Oversampling).Subcarriers.Select(k => Array.IndexOf(map.Subcarriers, k)),
    ];
    private readonly Iq[] own = new Iq[map.Stride];
    private readonly Iq[] legacy = new Iq[map.Stride];
    private readonly Iq[] row = new Iq[map.Stride];

    public TrainingAverage Average { get; } = new(map);

    /// <summary>Estimates the channel, and returns the estimate's error variance over the noise variance.</summary>
    public float Estimate(
        ReadOnlySpan<Iq> frame,
        FrameSync sync,
        SymbolDemodulator demodulator,
        in PointGrid grid,
        float noise,
        Span<Iq> channel
    )
    {
        int time = sync.Geometry.HtTrainingStart + Timing.Guard * map.Oversampling - sync.DataBackoff;
        demodulator.Read(frame[time..], own);
        kernels.Multiply(own, map.LongTraining, new Iq(1, 0), own);
        Average.Clear();
        Average.Add(own, 0, time);
        float error = smoother.Smooth(own, noise, channel);
        if (IsSafeEverywhere(channel, grid, noise) || MatchLegacy(sync, noise) is not Iq scale)
        {
            return error;
        }

        for (int round = 0; round < Rounds; round++)
        {
            channel.CopyTo(row);
            for (int tone = 0; tone < htToneOf.Length; tone++)
            {
                row[htToneOf[tone]] = legacy[tone] * scale;
            }

            Average.Clear();
            Average.Add(own, 0, time);
            Average.Add(row, 0, time, sync.Training.Count);
            error = Average.Smooth(smoother, noise, channel);
        }

        return error;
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
        legacyMap.FillSlope(0, Math.Tau * (sync.Backoff - sync.DataBackoff) / map.FftSize, theirs);
        kernels.Multiply(theirs, sync.Training.Sum, new Iq(1f / count, 0), theirs);
        for (int tone = 0; tone < tones; tone++)
        {
            ours[tone] = own[htToneOf[tone]];
        }

        float theirEnergy = kernels.Energy(theirs, default),
            theirNoise = tones * noise / count;
        Iq correlation = kernels.Dot(ours, theirs);
        float misfit = kernels.Energy(ours, default) - correlation.Power / theirEnergy;
        return theirEnergy > 2 * theirNoise && misfit < SameChannel * (tones * noise + theirNoise)
            ? correlation * (1 / (theirEnergy - theirNoise))
            : null;
    }
}
