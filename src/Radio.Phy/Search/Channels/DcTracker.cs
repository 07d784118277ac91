using Radio.Phy.Kernels;

namespace Radio.Phy.Search;

/// <summary>
/// Follows the radio's DC, which would be a tone to a channel off centre. It is the mean of about the last 2^16 samples:
/// a notch far narrower than a subcarrier.
/// </summary>
internal sealed class DcTracker(int samplesKept)
{
    public const int CellLength = 1024;

    private const int CellsAveraged = 64;

    // A cell whose mean is this share of the estimate, in power, shows that wild samples have spoilt the estimate.
    private const float Spoilt = 1e-4f;

    private readonly Iq[] ofCell = new Iq[samplesKept / CellLength + 3];
    private Iq dc;
    private long cell;
    private int averaged;

    /// <summary>The estimate from the cells before this sample's.</summary>
    public Iq At(long position) => position < 0 ? default : ofCell[position / CellLength % ofCell.Length];

    /// <summary>Takes in the cells that the history has completed.</summary>
    public void Follow(SampleHistory history)
    {
        while ((cell + 1) * CellLength <= history.End)
        {
            Iq mean = StreamKernels.Best.Sum(history.From(cell * CellLength)[..CellLength]) * (1f / CellLength);
            if (float.IsFinite(mean.Power))
            {
                averaged = Math.Min(averaged + 1, CellsAveraged);
                dc = mean.Power < Spoilt * dc.Power ? mean : dc + (mean - dc) * (1f / averaged);
            }

            ofCell[++cell % ofCell.Length] = dc;
        }
    }

    /// <summary>Numbers the samples from 0 again. The radio is the same, so the estimate stays.</summary>
    public void Restart() => (cell, ofCell[0]) = (0, dc);
}
