using Radio.Phy.Estimation;
using Radio.Phy.Headers;
using Radio.Phy.Ofdm;
using Radio.Phy.Waveform;

namespace Radio.Phy.Formats;

/// <summary>
/// 234 data tones of 256 in 20 MHz, behind one HE-LTF (802.11ax-2021, 27.3.11.10 and 27.3.12.13). The training of size 4
/// is a whole symbol. Those of size 2 and 1 hold every second or fourth tone, and take a half or a quarter of the time.
/// </summary>
internal sealed class HeLayout : Layout
{
    public const int FullTraining = 4;
    public const int LongestGuard = 4 * Timing.Guard;

    private const string FullSigns =
        "--+-+-+++-+++--+-----++----++-+-++++-+--++-++++--+---++++-++----+--++-+----+-+---"
        + "---++-----+--+++-+++-+-+-----+++---+-+++000-+-+-++-+++--+--+-+-+++-+++--+-----++--"
        + "----+-+----+-++--+----++-+++++++-++----+--++-+----+-+--++++--+++++-++---+---+-+-++";

    private const string HalfSigns =
        "---++-+----+-+--++-+++++-+-+--++-+----+-+++--+-----+---+++--+0"
        + "+-++-++-++--+-++++-+-++--+-----+-++--++-+----+-+++--+-----+-+";

    private const string QuarterSigns = "-++-+-++++--+++---+--++--+--+-0-++++++-----+---+--+--+-+-----";

    private readonly Dictionary<int, (ToneMap Tones, Iq[] Period)> trainings;

    private HeLayout()
        : base("he20", DataTones())
    {
        trainings = new()
        {
            [1] = WithPeriod(SparseTones(1, QuarterSigns)),
            [2] = WithPeriod(SparseTones(2, HalfSigns)),
            [FullTraining] = WithPeriod(Tones),
        };
    }

    public static HeLayout Instance { get; } = new();

    public static ModeKey GuardKey { get; } =
        ModeKey.Choice(
            "gi",
            [("0.8", Timing.Guard), ("1.6", 2 * Timing.Guard), ("3.2", LongestGuard)],
            spec => spec.Guard,
            (spec, guard) => spec with { Guard = guard }
        );

    /// <summary>For formats that share the layouts and their <see cref="GuardKey"/>.</summary>
    public static string? GuardObjection(in ModeSpec spec) =>
        spec.Guard == Timing.Guard || spec.Layout == Instance ? null : "Only layout=he20 has a longer gi.";

    /// <summary>The size that every station must support with this guard interval.</summary>
    public static int UsualTrainingSize(int guard) => guard == LongestGuard ? FullTraining : 2;

    public static int TrainingSize(in ModeSpec spec) =>
        spec.GivenTrainingSize == 0 ? UsualTrainingSize(spec.Guard) : spec.GivenTrainingSize;

    /// <summary>The training's tones, numbered on its own coarser grid.</summary>
    public ToneMap TrainingTones(int size) => trainings[size].Tones;

    public override CyclicSegment Training(Mode mode)
    {
        int period = Timing.FftSize * TrainingSize(mode.Spec);
        return new(mode.Guard + period, period);
    }

    public override void WriteTraining(Mode mode, Span<Iq> samples)
    {
        ReadOnlySpan<Iq> period = trainings[TrainingSize(mode.Spec)].Period;
        period[^mode.Guard..].CopyTo(samples);
        period.CopyTo(samples[mode.Guard..]);
    }

    public override IChannelEstimator CreateEstimator(ToneMap map, ChannelSmoother smoother) =>
        new HeEstimator(map, smoother);

    private static ToneMap DataTones()
    {
        var pilots = new Pilots([-116, -90, -48, -22, 22, 48, 90, 116], [1, 1, 1, -1, -1, 1, 1, 1], Rotate: true);
        return new(FullTraining * Timing.FftSize, CommonPreamble.Bands(1), FullSigns, pilots);
    }

    private static ToneMap SparseTones(int size, string signs) =>
        new(size * Timing.FftSize, CommonPreamble.Bands(1), signs, new Pilots([], [], Rotate: false));

    // The standard scales a training by its share of the 242 tones, which is not quite the number that it holds.
    private (ToneMap, Iq[]) WithPeriod(ToneMap map)
    {
        var period = new Iq[map.FftSize];
        new SymbolModulator(map).WriteRow(map.LongTraining, period);
        float scale = MathF.Sqrt((float)map.Tones * Tones.FftSize / (Tones.Tones * map.FftSize));
        return (map, [.. period.Select(sample => sample * scale)]);
    }
}
