using System.Numerics.Tensors;
using Radio.Phy;
using Radio.Shaping;

namespace Radio.Host.Dashboard;

/// <summary>The density and the amplitude histogram of one mode's equalised points. Older points fade.</summary>
internal sealed class ConstellationMeter
{
    private const int Side = 128;
    private const int MostPointsOfAFrame = 4096;
    private const float PointsRemembered = 150_000;

    private readonly float[] density = new float[Side * Side];
    private readonly float[] amplitudes = new float[8];
    private float points;

    public Mode? Mode { get; private set; }

    // Amplitudes on one axis: 1 for BPSK and QPSK, 2 for 16-QAM, 4 for 64-QAM, 8 for 256-QAM.
    private int Levels => 1 << Math.Max(Mode!.BitsPerSubcarrier / 2 - 1, 0);

    private int Reach => 2 * Levels;

    public void Restart(Mode mode)
    {
        Mode = mode;
        Fade(0);
    }

    public void Add(ReadOnlySpan<Iq> constellation)
    {
        float toIntegers = 1 / DataFieldCodec.PointScale(Mode!.Carrier);
        (int levels, int reach, bool realOnly) = (Levels, Reach, Mode.BitsPerSubcarrier == 1);
        float cellsPerUnit = Side / (2f * reach);
        foreach (Iq received in constellation[..Math.Min(constellation.Length, MostPointsOfAFrame)])
        {
            Iq point = received * toIntegers;
            if (!float.IsFinite(point.Power))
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

        if (points > PointsRemembered)
        {
            Fade(0.7f);
        }
    }

    public ConstellationView? View()
    {
        if (Mode is null || points == 0)
        {
            return null;
        }

        // The square root keeps a shaped constellation's rare corners visible.
        float densest = Math.Max(TensorPrimitives.Max(density), 1);
        byte[] cells = Array.ConvertAll(density, count => (byte)(byte.MaxValue * MathF.Sqrt(count / densest)));
        double[] histogram = [.. amplitudes.Take(Levels).Select(count => Math.Round(count / (2.0 * points), 4))];
        return new(
            Mode.ToString(),
            Reach,
            cells,
            histogram,
            Mode.Scheme.Shaper is ShaperSpec shaper ? ShaperCache.Get(shaper).Pmf : []
        );
    }

    private void Fade(float factor)
    {
        TensorPrimitives.Multiply(density, factor, density);
        TensorPrimitives.Multiply(amplitudes, factor, amplitudes);
        points *= factor;
    }
}
