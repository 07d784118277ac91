using Radio.Simulation;

namespace Radio.Experiments;

/// <summary>One arm. Its power is relative to the sweep's level, and its back-off is from full scale at the highest level.</summary>
internal sealed record ArmSummary(
    string Mode,
    double AirtimeUs,
    double? PowerDb,
    double ScaleDb,
    double? PaprDb,
    double? PeakDb,
    double? BackOffDb,
    long ClippedSamples,
    double? SnrAtTargetDb,
    double? IdealSnrAtTargetDb,
    IReadOnlyList<PointSummary> Points
)
{
    /// <summary>What figures call it.</summary>
    public string Name { get; init; } = Mode;

    /// <summary>How much more SNR the arm needs than the ideal receiver on the same channel.</summary>
    public double? LossDb { get; init; }

    public double? LossLowDb { get; init; }

    public double? LossHighDb { get; init; }

    /// <summary>In a run for the net gain: the amplifier's saturation over the arm's mean power.</summary>
    public double? AmplifierBackOffDb { get; init; }

    /// <summary>The limit that sets that back-off.</summary>
    public DriveBound? AmplifierBound { get; init; }
}
