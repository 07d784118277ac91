using System.Numerics.Tensors;

namespace Radio.Host.Dashboard;

/// <summary>The density and the amplitude histogram of one constellation's equalised points. Older points fade.</summary>
internal sealed class ConstellationMeter
{
    private const int Side = 128;
    private const int MostPointsOfAFrame = 4096;
    private const float PointsRemembered = 150_000;

    private readonly float[] density = new float[Side * Side];
    private readonly float[] amplitudes = new float[32];
    private readonly float[] expected = new float[32];
    private float points;

    /// <summary>That of the latest frame.</summary>
    public ConstellationSample? Shown { get; private set; }

    // Amplitudes on one axis: 1 for BPSK and QPSK, 2 for 16-QAM, and so on to 32 for 4096-QAM.
    private int Levels => 1 << Math.Max(Shown!.Bits / 2 - 1, 0);

    private int Reach => 2 * Levels;

    /// <summary>A sample of another name than the last starts a new picture.</summary>
    public void Add(ConstellationSample sample, ReadOnlySpan<Iq> constellation)
    {
        if (sample.Name != Shown?.Name)
        {
            Fade(0);
        }

        Shown = sample;
        (int levels, int reach, bool realOnly) = (Levels, Reach, sample.Bits == 1);
        float cellsPerUnit = Side / (2f * reach);
        float pointsBefore = points;
        for (int i = 0; i < Math.Min(constellation.Length, MostPointsOfAFrame); i++)
        {
            float toIntegers = sample.ToIntegers[i % sample.ToIntegers.Length];
            Iq point = constellation[i] * toIntegers;
            if (toIntegers == 0 || !float.IsFinite(point.Power))
            {
                continue;
            }

            points++;
            amplitudes[(int)Math.Min(Math.Abs(point.I) / 2, levels - 1)]++;
            amplitudes[(int)Math.Min(Math.Abs(realOnly ? point.I : point.Q) / 2, levels - 1)]++;
            (int column, int row) = (
                (int)MathF.Floor((reach + point.I) * cellsPerUnit),
                (int)MathF.Floor((reach - point.Q) * cellsPerUnit)
            );
            if ((uint)column < Side && (uint)row < Side)
            {
                density[row * Side + column]++;
            }
        }

        for (int level = 0; level < sample.Pmf.Count; level++)
        {
            expected[level] += (float)sample.Pmf[level] * (points - pointsBefore);
        }

        if (points > PointsRemembered)
        {
            Fade(0.7f);
        }
    }

    public ConstellationView? View()
    {
        if (Shown is null || points == 0)
        {
            return null;
        }

        // The square root keeps a shaped constellation's rare corners visible.
        float densest = Math.Max(TensorPrimitives.Max(density), 1);
        byte[] cells = Array.ConvertAll(density, count => (byte)(byte.MaxValue * MathF.Sqrt(count / densest)));
        double[] histogram = [.. amplitudes.Take(Levels).Select(count => Math.Round(count / (2.0 * points), 4))];
        double[] pmf = [.. expected.Take(Shown.Pmf.Count).Select(count => Math.Round(count / (double)points, 4))];
        return new(Shown.Name, Reach, cells, histogram, pmf);
    }

    private void Fade(float factor)
    {
        TensorPrimitives.Multiply(density, factor, density);
        TensorPrimitives.Multiply(amplitudes, factor, amplitudes);
        TensorPrimitives.Multiply(expected, factor, expected);
        points *= factor;
    }
}
