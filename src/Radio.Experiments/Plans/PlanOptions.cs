using System.ComponentModel.DataAnnotations;
using Radio.Channels;
using Radio.Phy;
using Radio.Phy.Measuring;
using Radio.Settings;

namespace Radio.Experiments;

/// <summary>The keys of a plan, which are also the flags of an experiment.</summary>
internal sealed class PlanOptions : SharedOptions
{
    [Setting("TEXT", "A name for the run in reports.")]
    [MaxLength(200)]
    public string? Label { get; set; }

    [Setting("BYTES", "Bytes in a frame, FCS included. Default: 200.")]
    [Range(FrameSchedule.ShortestPayload, Mode.MaxPsduLength)]
    public int? Payload { get; set; }

    [Setting("N", "Frames for each arm and point. Default: 200 divided by the target error rate.")]
    [Range(1, ExperimentPlan.MaxFrames)]
    public int? Frames { get; set; }

    [Setting("RATE", "The frame error rate at which the gain is read. Default: 1e-2.")]
    [Range(1e-5, 0.5)]
    public double? TargetFer { get; set; }

    [Setting("N", "Decides every random draw. Default: 1.")]
    public long? Seed { get; set; }

    [Setting("DB", "The sweep in dB: 18, 16,17.5 or 16:0.5:20. Default: found by a first pass.")]
    [Range(ExperimentPlan.LowestSnrDb, ExperimentPlan.HighestSnrDb)]
    public double[]? Snr { get; set; }

    [Setting("DBFS", "The sweep as transmit levels, for a radio or an outside channel.")]
    [Range(ExperimentPlan.LowestLevelDb, 0)]
    public double[]? Levels { get; set; }

    [Setting("SECONDS", "Silence after which the link counts as cut. Default: 10.")]
    [Range(1, 3600)]
    public double? Timeout { get; set; }

    [Setting("SECONDS", "By how much the receiving role may start after the transmitting one. Default: 60.")]
    [Range(0, 86_400)]
    public double? Repeat { get; set; }

    [Setting(null, "Find how hard each arm may drive an amplifier, and take the difference in back-off off the gain.")]
    public bool? NetGain { get; set; }

    [Setting(null, "With --net-gain, also send each arm through the amplifier, distortion and all.")]
    public bool? Amplify { get; set; }

    [Setting("rate|code", "Hold a shaped arm to the EVM limit of its data rate, or of its code. Default: rate.")]
    public string? EvmLimit { get; set; }

    public static PlanOptions Of(ExperimentPlan plan)
    {
        var options = new PlanOptions
        {
            Label = plan.Label,
            Payload = plan.Payload,
            Frames = plan.Frames,
            TargetFer = plan.TargetFer,
            Seed = plan.Seed,
            Snr = plan.Snr?.ToArray(),
            Levels = plan.Levels?.ToArray(),
            Timeout = plan.Timeout,
            Repeat = plan.Repeat,
            Channel = plan.Channel?.ToString(),
            NetGain = plan.NetGain ? true : null,
            Amplify = plan.Amplify ? true : null,
            EvmLimit = plan.EvmLimit == EvmRule.Rate ? null : plan.EvmLimit.ToString().ToLowerInvariant(),
            IqIn = plan.IqIn,
            IqOut = plan.IqOut,
            SampleRate = plan.SampleRate,
            Bandwidth = plan.ChannelWidth,
            Offset = plan.Offset == 0 ? null : plan.Offset,
            Window = plan.Window,
            BackOff = plan.BackOffDb,
            MaxTxGain = plan.MaxTxGain,
        };
        options.Describe(plan.Radio);
        return options;
    }

    /// <summary>The plan with the given keys changed. Either kind of sweep replaces the other.</summary>
    public ExperimentPlan Change(ExperimentPlan plan, ChannelSource files) =>
        plan with
        {
            Label = Label ?? plan.Label,
            Payload = Payload ?? plan.Payload,
            Frames = Frames ?? plan.Frames,
            TargetFer = TargetFer ?? plan.TargetFer,
            Seed = Seed ?? plan.Seed,
            Snr = HighestFirst(Snr) ?? (Levels is null ? plan.Snr : null),
            Levels = HighestFirst(Levels) ?? (Snr is null ? plan.Levels : null),
            Timeout = Timeout ?? plan.Timeout,
            Repeat = Repeat ?? plan.Repeat,
            Channel = Channel is null ? plan.Channel : ChannelSettings.Parse(Channel, files),
            NetGain = NetGain ?? plan.NetGain,
            Amplify = Amplify ?? plan.Amplify,
            EvmLimit = EvmLimit is null ? plan.EvmLimit : EvmLimits.ParseRule(EvmLimit),
            IqIn = IqIn ?? plan.IqIn,
            IqOut = IqOut ?? plan.IqOut,
            SampleRate = SampleRate ?? plan.SampleRate,
            ChannelWidth = Bandwidth ?? plan.ChannelWidth,
            Overclocked = plan.Overclocked && this is { SampleRate: null, Bandwidth: null, Offset: null },
            Offset = Offset ?? plan.Offset,
            Window = Window ?? plan.Window,
            BackOffDb = BackOff ?? plan.BackOffDb,
            MaxTxGain = MaxTxGain ?? plan.MaxTxGain,
            Radio = Change(plan.Radio),
        };

    private static double[]? HighestFirst(double[]? sweep) => sweep?.Distinct().OrderDescending().ToArray();
}
