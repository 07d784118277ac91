using Radio.Phy.Kernels;

namespace Radio.Phy.Decoding;

/// <summary>Follows a channel that changes during the frame, by least-mean-squares updates towards the nearest points.</summary>
internal static class DriftFollower
{
    // Follows changes over about five symbols, and adds a tenth to the noise.
    private const float StepSize = 0.2f;

    public static void Correct(Span<Iq> points, int perSymbol, in PointGrid grid)
    {
        IqKernels kernels = IqKernels.Best;
        Span<Iq> gains = stackalloc Iq[perSymbol];
        Span<Iq> nearest = stackalloc Iq[perSymbol];
        gains.Fill(new Iq(1, 0));
        for (; !points.IsEmpty; points = points[perSymbol..])
        {
            Span<Iq> symbol = points[..perSymbol];
            kernels.Multiply(symbol, gains, new Iq(1, 0), symbol);
            kernels.Slice(symbol, grid.Unit, grid.Limit, nearest);
            for (int i = 0; i < perSymbol; i++)
            {
                // Normalised, so that a wild point cannot throw the gain.
                Iq error = (nearest[i] - symbol[i]) * nearest[i].Conjugate;
                gains[i] += gains[i] * error * (2 * StepSize / (1 + symbol[i].Power));
            }
        }
    }
}
