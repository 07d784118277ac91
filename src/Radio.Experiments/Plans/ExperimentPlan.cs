using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using Radio.Channels;
using Radio.Phy.Formats;
using Radio.Phy.Measuring;
using Radio.Phy.Waveform;
using Radio.Soapy;

namespace Radio.Experiments;

/// <summary>Everything that decides an experiment. Two machines that hold the same plan agree on every frame.</summary>
internal sealed record ExperimentPlan
{
    public const int MaxArms = 8;
    public const int LongestName = 70;
    public const int MaxFrames = 10_000_000;

    /// <summary>The built-in channel's noise in dBFS. It stays fixed while the transmit level falls.</summary>
    public const double BuiltInNoiseDb = -50;

    public const double LowestLevelDb = -120;
    public const double LowestSnrDb = -20;
    public const double HighestSnrDb = 80;

    // Enough to show the top of a waterfall and its foot, which is all that a first pass is for.
    private const int FirstPassFrames = 64;

    public static ChannelSettings DefaultChannel { get; } = new() { CarrierOffsetHz = 20e3 };

    public string? Label { get; init; }

    /// <summary>The first is the baseline.</summary>
    public IReadOnlyList<Arm> Arms { get; init; } =
    [Arm.Parse("pas,code-rate=3/4,shaper=none"), Arm.Parse("pas,code-rate=5/6,shaper=ess,rate=2.25")];

    /// <summary>The user's own names for the first arms, for figures.</summary>
    public IReadOnlyList<string> Names { get; init; } = [];

    /// <summary>Bytes in each frame, FCS included.</summary>
    public int Payload { get; init; } = 200;

    /// <summary>Frames for each arm and point; null for enough to see about 200 errors at the target.</summary>
    public int? Frames { get; init; }

    public double TargetFer { get; init; } = 1e-2;

    public long Seed { get; init; } = 1;

    /// <summary>The sweep as SNRs in dB, highest first.</summary>
    public IReadOnlyList<double>? Snr { get; init; }

    /// <summary>The sweep as mean transmit powers in dBFS, highest first.</summary>
    public IReadOnlyList<double>? Levels { get; init; }

    /// <summary>The built-in channel; null when the noise comes from outside.</summary>
    public ChannelSettings? Channel { get; init; }

    /// <summary>Whether each arm is charged for the back-off that the built-in amplifier needs to keep within its limits.</summary>
    public bool NetGain { get; init; }

    /// <summary>Whether the frames also pass through that amplifier, so that its distortion is part of the gain.</summary>
    public bool Amplify { get; init; }

    /// <summary>Which EVM limit a shaped arm is held to.</summary>
    public EvmRule EvmLimit { get; init; } = EvmRule.Rate;

    /// <summary>The clock of the samples; null for the modes' own.</summary>
    public double? SampleRate { get; init; }

    /// <summary>Null for the modes' own bandwidth, or the sample rate if that is lower.</summary>
    public double? ChannelWidth { get; init; }

    /// <summary>A version 1 plan whose sample rate is above the bandwidth: its signal is as wide as that rate.</summary>
    public bool Overclocked { get; init; }

    /// <summary>The channel's centre above that of the samples.</summary>
    public double Offset { get; init; }

    /// <summary>Whether to window the symbols at the channel's own rate; null for only with a radio.</summary>
    public bool? Window { get; init; }

    /// <summary>The most transmit gain that may be set, here or on a peer.</summary>
    public double? MaxTxGain { get; init; }

    /// <summary>How far the mean power stays below full scale at the highest level.</summary>
    public double BackOffDb { get; init; } = 12;

    /// <summary>Seconds of silence after which the link counts as cut.</summary>
    public double Timeout { get; init; } = 10;

    /// <summary>Seconds by which the receiving role may start after the transmitting one.</summary>
    public double Repeat { get; init; } = 60;

    public string? IqIn { get; init; }

    public string? IqOut { get; init; }

    /// <summary>The radio's settings; it is used if <see cref="RadioSettings.Device"/> is not empty.</summary>
    public RadioSettings Radio { get; init; } = new();

    public bool NamesDevice => Radio.Device.Length > 0;

    /// <summary>A given transmit gain is kept, unless a limit says how far a search may take it.</summary>
    public bool KeepsTxGain => Radio.GivenTxGain is not null && MaxTxGain is null;

    public bool NamesTransport => NamesDevice || IqIn is not null || IqOut is not null;

    public double Bandwidth => Arms[0].Mode.Bandwidth;

    /// <summary>The width of the channel on the air.</summary>
    public double Width =>
        ChannelWidth ?? (Overclocked ? SampleRate!.Value : Math.Min(SampleRate ?? Bandwidth, Bandwidth));

    public string OverclockWarning =>
        $"A version 1 plan widens the signal to its sample rate, {Width / 1e6} MHz here. Take its version out to oversample instead.";

    public Sampling Sampling =>
        new(SampleRate ?? Width, Width) { Offset = Offset, Window = Window ?? (NamesDevice && IqOut is null) };

    /// <summary>What evens out the airtime of arms whose headers differ in length.</summary>
    public SignalFiller Filler => SignalFiller.For(Arms.Select(arm => arm.Mode));

    public int FramesPerPoint => Frames ?? FramesForErrors(200);

    /// <summary>The levels to send, if the plan settles them. Outside, an SNR becomes a level only by measuring.</summary>
    public IReadOnlyList<double>? SweepLevels =>
        Levels ?? (Channel is null ? null : Snr?.Select(snr => Math.Round(snr + BuiltInNoiseDb, 9)).ToArray());

    /// <summary>Equal for plans that send the same frames at the same levels, wherever they send them.</summary>
    public ulong Fingerprint
    {
        get
        {
            string modes = string.Join(';', Arms.Select(arm => arm.Mode));
            string sweep = string.Join(';', (SweepLevels ?? Snr ?? []).Select(level => (long)Math.Round(level * 1e6)));
            string drive = Amplify ? $" net {EvmLimit}" : "";
            return BinaryPrimitives.ReadUInt64LittleEndian(
                SHA256.HashData(
                    Encoding.UTF8.GetBytes($"{modes} {Payload} {FramesPerPoint} {Seed} {sweep} {Channel}{drive}")
                )
            );
        }
    }

    /// <summary>Reads a plan as people write it. <paramref name="what"/> names it in errors.</summary>
    public static ExperimentPlan Parse(string json, string what = "plan") => PlanFormat.Parse(json, what);

    public int FramesForErrors(int errors) => (int)Math.Min(Math.Round(errors / TargetFer), MaxFrames);

    public ExperimentPlan WithSweep(IEnumerable<double> levels) =>
        Channel is null
            ? this with
            {
                Snr = null,
                Levels = [.. levels],
            }
            : this with
            {
                Snr = [.. levels.Select(level => Math.Round(level - BuiltInNoiseDb, 9))],
                Levels = null,
            };

    public ExperimentPlan WithSweep(SweepRecord sweep) => WithSweep(sweep.LevelsDb) with { Frames = sweep.Frames };

    /// <summary>What a peer needs of the plan: the frames, and nothing that belongs to this side's link.</summary>
    public ExperimentPlan WithoutLink() =>
        this with
        {
            IqIn = null,
            IqOut = null,
            Radio = new(),
            SampleRate = null,
            ChannelWidth = null,
            Offset = 0,
            Window = null,
        };

    /// <summary>For roles that cannot tell each other where frames start to fail: every level that could matter.</summary>
    public ExperimentPlan WithWideSweep() => WithSweep(FromTheTop(48)) with { Frames = Frames ?? FramesForErrors(40) };

    /// <summary>A short, wide sweep whose result gives the levels for the real one.</summary>
    public ExperimentPlan ForFirstPass() => WithSweep(FromTheTop(57)) with { Frames = FirstPassFrames };

    private IEnumerable<double> FromTheTop(int decibels) =>
        Enumerable
            .Range(0, decibels + 1)
            .Select(down => (Channel is null ? -BackOffDb : BuiltInNoiseDb + 38) - down)
            .Where(level => level >= LowestLevelDb);
}
