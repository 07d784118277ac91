using Radio.Channels;
using Radio.Phy.Ofdm;

namespace Radio.Experiments;

/// <summary>The channel that a run met, from the points that show it best: its responses, and the noise behind them.</summary>
internal sealed class MeasuredChannel
{
    private const int MostPoints = 8;
    private const int PointsOfLastResort = 3;
    private const int MostResponsesInFile = 512;

    // Estimation noise then adds under 0.1 dB to a response, and few frames are equalised by wrong decisions.
    private const double LeastSnrDb = 12;
    private const double LeastDelivered = 0.8;

    // Frames that were never heard met the deepest fades. They may be this share of those lost at the target.
    private const double UnheardShareOfTarget = 0.2;

    // Standard deviations in dB. Estimation noise stays well under both.
    private const double LeastMovementDb = 0.5;
    private const double LeastRippleDb = 1;

    private readonly ExperimentPlan plan;
    private readonly (ToneMap Map, Iq[] Gains)[] responses;
    private readonly double[]? noise;

    private MeasuredChannel(ExperimentResult result, ObservedPoint[] points)
    {
        plan = result.GivenPlan;
        responses =
        [
            .. from point in points
            from response in point.Seen.Responses
            let sentDb = point.Counts.LevelDb + result.Arms[response.Arm].ScaleDb
            select (plan.Arms[response.Arm].Mode.Layout.Tones, response.Gains(sentDb)),
        ];
        GapNoise[] gaps = [.. points.Select(point => point.Seen.Noise).OfType<GapNoise>()];
        if (gaps.Length > 0)
        {
            noise =
            [
                .. gaps[0]
                    .SpectrumDb.Select(
                        (_, bin) =>
                            gaps.Sum(gap => gap.Gaps * Decibels.ToPower(gap.SpectrumDb[bin]))
                            / gaps.Sum(gap => gap.Gaps)
                    ),
            ];
        }
    }

    public int Count => responses.Length;

    /// <summary>SNR minus level, without distortion; null if no noise was measured.</summary>
    public double? SnrOffsetDb =>
        noise is null
            ? null
            : Decibels.FromPower(
                responses.Average(one =>
                    one.Gains.Average(gain => gain.Power) / one.Map.Subcarriers.Average(k => NoiseAt(k, one.Map))
                )
            );

    /// <summary>Whether the frames met different channels.</summary>
    public bool Moves =>
        Deviation(responses.Select(one => one.Gains.Average(gain => InDb(gain.Power)))) > LeastMovementDb;

    /// <summary>Whether the SNR is the same on every subcarrier of every frame, as in white noise.</summary>
    public bool IsFlat =>
        Deviation(ToneGains(responses[0].Map).SelectMany(draw => draw.Select(gain => InDb(gain.Power))))
        < LeastRippleDb;

    /// <summary>Null if the run kept no response.</summary>
    public static MeasuredChannel? Of(ExperimentResult result)
    {
        ObservedPoint[] all =
        [
            .. result.Observed.Where(point => point is { Counts.Cut: false, Seen.Responses.Count: > 0 }),
        ];
        if (all.Length == 0)
        {
            return null;
        }

        double leastHeard = all.Max(point => point.HeardShare) - UnheardShareOfTarget * result.GivenPlan.TargetFer;
        ObservedPoint[] unbiased =
        [
            .. all.Where(point => point.HeardShare >= leastHeard).OrderBy(point => point.Counts.LevelDb),
        ];

        // The lowest of the clear points lie nearest to the waterfall, and furthest from compression.
        ObservedPoint[] clear = [.. unbiased.Where(point => IsClear(point.Counts)).Take(MostPoints)];
        return new(result, clear.Length > 0 ? clear : [.. unbiased.TakeLast(PointsOfLastResort)]);
    }

    /// <summary>For each response, the root of each data subcarrier's SNR over the mean that <see cref="SnrOffsetDb"/> gives.</summary>
    public Iq[][] ToneGains(ToneMap map)
    {
        double meanSnr = Decibels.ToPower(SnrOffsetDb ?? 0);
        var nearest = responses
            .Select(one => one.Map)
            .Distinct()
            .ToDictionary(own => own, own => NearestTones(own, map));
        return
        [
            .. responses.Select(one =>
                nearest[one.Map]
                    .Select(tone => Whitened(one.Gains[tone.Index], NoiseAt(tone.Subcarrier, one.Map)))
                    .ToArray()
            ),
        ];

        Iq Whitened(Iq gain, double noisePower) => gain * (float)(1 / Math.Sqrt(noisePower * meanSnr));
    }

    /// <summary>The responses of the widest layout as a channel file, at unit mean power.</summary>
    public string ToFile()
    {
        ToneMap widest = responses.Select(one => one.Map).MaxBy(map => map.Tones)!;
        Iq[][] draws =
        [
            .. responses.Where(one => one.Map == widest).Select(one => one.Gains).TakeLast(MostResponsesInFile),
        ];
        float scale = 1 / MathF.Sqrt(draws.Average(draw => draw.Average(gain => gain.Power)));
        return ChannelFile.Write(
            [.. widest.Subcarriers.Order().Select(k => k * plan.Width / widest.FftSize)],
            draws.Select(draw => draw.Select(gain => gain * scale).ToArray())
        );
    }

    private static bool IsClear(PointRecord point) =>
        point.Arms.Average(arm => arm.Delivered) >= LeastDelivered * point.Sent
        && point.Arms.Average(arm => arm.EstimatedSnrDb) >= LeastSnrDb;

    // For each data tone of one layout, the nearest in frequency that a response of another has.
    private static (int Index, int Subcarrier)[] NearestTones(ToneMap measured, ToneMap wanted)
    {
        (int Index, int Subcarrier)[] tones = [.. measured.Subcarriers.Order().Index()];
        double ratio = (double)measured.FftSize / wanted.FftSize;
        return
        [
            .. wanted
                .Subcarriers[..wanted.DataTones]
                .Select(k => tones.MinBy(tone => Math.Abs(tone.Subcarrier - k * ratio))),
        ];
    }

    private static double InDb(float power) => Decibels.FromPower(power + 1e-30);

    private static double Deviation(IEnumerable<double> values) =>
        MathNet.Numerics.Statistics.Statistics.PopulationStandardDeviation(values);

    private double NoiseAt(int subcarrier, ToneMap map) =>
        noise?[(int)Math.Round((double)subcarrier * noise.Length / map.FftSize) + noise.Length / 2] ?? 1;
}
