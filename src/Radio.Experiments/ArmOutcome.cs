using Radio.Results;

namespace Radio.Experiments;

/// <summary>How one mode did in an experiment. A figure is null where the points do not bracket the target error rate.</summary>
public sealed class ArmOutcome
{
    internal ArmOutcome(ArmSummary arm, GainSummary? gain)
    {
        Mode = arm.Mode;
        SnrAtTargetDb = arm.SnrAtTargetDb;
        GainDb = Known(gain?.GainDb, gain?.LowDb, gain?.HighDb);
        IdealGainDb = Known(gain?.IdealGainDb, gain?.IdealLowDb, gain?.IdealHighDb);
    }

    /// <summary>The mode, as the plan names it.</summary>
    public string Mode { get; }

    /// <summary>The SNR at which its frame error rate falls to the target.</summary>
    public double? SnrAtTargetDb { get; }

    /// <summary>How much less transmit power it needs than the baseline; null for the baseline itself.</summary>
    public Estimate? GainDb { get; }

    /// <summary>The same with a receiver that knows the timing, the channel and the noise.</summary>
    public Estimate? IdealGainDb { get; }

    private static Estimate? Known(double? value, double? low, double? high) =>
        value is null ? null : new(value.Value, low!.Value, high!.Value);
}
