using Radio.Phy.Kernels;

namespace Radio.Phy.Decoding;

/// <summary>
/// A constellation's points are the odd multiples of <paramref name="Unit"/> up to <paramref name="Limit"/> on each
/// axis.
/// </summary>
internal readonly record struct PointGrid(float Unit, Iq Limit)
{
    // The nearest point is the sent one when the decision boundary is 3.5 standard deviations away, bar 0.01 dB of the
    // variance.
    private const float SafeMarginSquared = 12.25f;

    public static PointGrid Of(Mode mode, float unit)
    {
        float largest = unit * ((1 << (mode.BitsPerSubcarrier / 2)) - 1);
        return new(unit, mode.BitsPerSubcarrier == 1 ? new Iq(unit, 0) : new Iq(largest, largest));
    }

    /// <summary>The nearest constellation point to each point of one symbol.</summary>
    public void Slice(ReadOnlySpan<Iq> symbol, Span<Iq> nearest) => IqKernels.Best.Slice(symbol, Unit, Limit, nearest);

    /// <summary>
    /// Whether a subcarrier of this power gain and noise makes next to no errors even without the code.
    /// </summary>
    public bool IsSafe(float gain, float noise) => 2 * Unit * Unit * gain > SafeMarginSquared * noise;
}
