using System.Runtime.CompilerServices;

namespace Radio.Phy.Kernels;

/// <summary>Trigonometry for once-a-symbol use, good to 1e-4 rad and several times faster than the library's.</summary>
internal static class Angles
{
    /// <summary>The same angle between -pi and pi.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Wrap(double radians) => radians - Math.Tau * Math.Round(radians * (1 / Math.Tau));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Of(Iq value)
    {
        // atan(y / x) = pi/4 + atan((y - x) / (y + x)) in the first quadrant; the polynomial is Abramowitz and Stegun
        // 4.4.47.
        float x = MathF.Abs(value.I),
            y = MathF.Abs(value.Q);
        float t = (y - x) / (y + x + 1e-30f),
            t2 = t * t;
        float fromVertical =
            MathF.PI / 4
            - t * (0.9998660f + t2 * (-0.3302995f + t2 * (0.1801410f + t2 * (-0.0851330f + t2 * 0.0208351f))));
        return MathF.CopySign(MathF.PI / 2 - MathF.CopySign(fromVertical, value.I), value.Q);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Iq Rotation(double radians)
    {
        // Taylor series of a quarter of the angle, squared twice.
        float t = (float)Wrap(radians) * 0.25f,
            t2 = t * t;
        var quarter = new Iq(
            1 + t2 * (-1f / 2 + t2 * (1f / 24 - t2 * (1f / 720))),
            t * (1 + t2 * (-1f / 6 + t2 * (1f / 120 - t2 * (1f / 5040))))
        );
        Iq half = quarter * quarter;
        return half * half;
    }
}
