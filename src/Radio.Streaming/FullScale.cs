using System.Numerics;
using System.Runtime.InteropServices;

namespace Radio.Streaming;

/// <summary>Several drivers cast floats to integers without limiting, so that a peak at or past 1 changes sign.</summary>
internal static class FullScale
{
    /// <summary>The largest value that stays inside full scale even after rounding to 8 bits.</summary>
    public const float Largest = 127f / 128;

    /// <summary>Keeps I and Q strictly inside ±1 and turns NaN into 0. Returns the number of samples changed.</summary>
    public static int Limit(Span<Iq> samples)
    {
        int clipped = 0;
        int first = 0;
        foreach (Vector<float> values in MemoryMarshal.Cast<Iq, Vector<float>>(samples))
        {
            if (!Vector.LessThanOrEqualAll(Vector.Abs(values), new Vector<float>(Largest)))
            {
                clipped += LimitEach(samples.Slice(first, Vector<float>.Count / 2));
            }

            first += Vector<float>.Count / 2;
        }

        return clipped + LimitEach(samples[first..]);
    }

    private static int LimitEach(Span<Iq> samples)
    {
        int clipped = 0;
        foreach (ref Iq sample in samples)
        {
            var limited = new Iq(Limit(sample.I), Limit(sample.Q));
            clipped += limited == sample ? 0 : 1;
            sample = limited;
        }

        return clipped;
    }

    private static float Limit(float value) => float.IsNaN(value) ? 0 : Math.Clamp(value, -Largest, Largest);
}
