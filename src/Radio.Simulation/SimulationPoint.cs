using Radio.Results;

namespace Radio.Simulation;

/// <summary>The counts at one SNR.</summary>
public readonly record struct SimulationPoint
{
    internal SimulationPoint(double snrDb, long frames, long errors) =>
        (SnrDb, Frames, Errors) = (snrDb, frames, errors);

    /// <summary>The SNR, as it was asked for.</summary>
    public double SnrDb { get; internal init; }

    /// <summary>Frames sent.</summary>
    public long Frames { get; internal init; }

    /// <summary>Frames that did not come back, every bit of them.</summary>
    public long Errors { get; internal init; }

    /// <summary>The frame error rate, with its Clopper-Pearson interval.</summary>
    public Estimate ErrorRate
    {
        get
        {
            (double low, double high) = Statistics.ErrorRateInterval(Errors, Frames);
            return new((double)Errors / Frames, low, high);
        }
    }
}
