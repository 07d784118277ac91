using Radio.Phy.Formats;

namespace Radio.Adaptation;

/// <summary>
/// Decides when a frame announces a new map. Frames use only one that the receiver has confirmed, so whoever decoded the
/// same frames, a recording included, holds it too.
/// </summary>
internal sealed class MapKeeper
{
    /// <summary>At least about this often, a map travels in a flat frame, which a newcomer can read.</summary>
    public const int FramesBetweenKeys = 64;

    // Outside these, a subcarrier's class no longer depends on its SNR.
    private const float EmptyDb = -4;
    private const float FullDb = 42;

    // A stale map's loss grows with the square of its drift and of its age, and an announcement's cost is spread over
    // that age. The sum is least when the mean squared drift, in dB^2, is this times the cost's share to the power 2/3.
    private const double DriftPrice = 44;

    private (ToneProfile Map, double Time)? pending;
    private int framesSinceKey;

    /// <summary>The map that frames may use; null until one is confirmed.</summary>
    public ToneProfile? Confirmed { get; private set; }

    /// <summary>What the next frame announces, if anything, and the map that it may use.</summary>
    public (ToneProfile? Announced, ToneProfile? Usable) Next(ReadOnlySpan<float> snrDb, int psduBits, double time)
    {
        framesSinceKey++;
        if (pending is not null)
        {
            return (null, Confirmed);
        }

        Span<float> limited = stackalloc float[snrDb.Length];
        for (int tone = 0; tone < limited.Length; tone++)
        {
            limited[tone] = Math.Clamp(snrDb[tone], EmptyDb, FullDb);
        }

        var fresh = ToneProfile.Of(limited);
        bool keyIsDue = Confirmed is not null && framesSinceKey >= FramesBetweenKeys;
        if (!keyIsDue && Drift(limited) < DriftPrice * Math.Pow((double)fresh.Bits / psduBits, 2 / 3.0))
        {
            return (null, Confirmed);
        }

        pending = (fresh, time);
        framesSinceKey = keyIsDue || Confirmed is null ? 0 : framesSinceKey;
        return (fresh, keyIsDue ? null : Confirmed);
    }

    /// <summary>Takes what the receiver held after the frame of this time.</summary>
    public void Observe(int? knownMap, double time)
    {
        if (pending is (ToneProfile announced, double sent) && time >= sent)
        {
            pending = null;
            Confirmed = knownMap == announced.Id ? announced : Confirmed;
        }

        Confirmed = knownMap == Confirmed?.Id ? Confirmed : null;
    }

    public void Forget() => (pending, Confirmed) = (null, null);

    // The variance of the channel about the map, or about a flat one.
    private double Drift(ReadOnlySpan<float> snrDb)
    {
        (double sum, double squares) = (0, 0);
        for (int tone = 0; tone < snrDb.Length; tone++)
        {
            double error = snrDb[tone] + (Confirmed?.DepthOf(tone, snrDb.Length) ?? 0);
            (sum, squares) = (sum + error, squares + error * error);
        }

        return (squares - sum * sum / snrDb.Length) / snrDb.Length;
    }
}
