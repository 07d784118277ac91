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

    /// <summary>Wrong data bits, in all frames but the <see cref="FramesWithoutBits"/>.</summary>
    internal long BitErrors { get; init; }

    /// <summary>Frames from a file that holds no count of bits.</summary>
    internal long FramesWithoutBits { get; init; }

    /// <summary>The frame error rate, with its Clopper-Pearson interval.</summary>
    public Estimate ErrorRate
    {
        get
        {
            (double low, double high) = Statistics.ErrorRateInterval(Errors, Frames);
            return new((double)Errors / Frames, low, high);
        }
    }

    internal double? BitErrorRate(int bitsPerFrame) =>
        Frames > FramesWithoutBits ? BitErrors / ((double)(Frames - FramesWithoutBits) * bitsPerFrame) : null;
}
