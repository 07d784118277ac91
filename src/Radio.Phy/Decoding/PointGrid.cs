using System.Numerics.Tensors;
using Radio.Pas.Loading;
using Radio.Phy.Kernels;

namespace Radio.Phy.Decoding;

/// <summary>
/// A constellation's points are the odd multiples of <paramref name="Unit"/> up to <paramref name="Limit"/> on each
/// axis. Where each subcarrier has its own, the unit is the smallest.
/// </summary>
internal readonly record struct PointGrid(float Unit, Iq Limit)
{
    // The nearest point is the sent one when the decision boundary is 3.5 standard deviations away, bar 0.01 dB of the
    // variance.
    private const float SafeMarginSquared = 12.25f;

    private OwnGrids? Own { get; init; }

    public static PointGrid Of(Mode mode, float unit)
    {
        float largest = unit * ((1 << (mode.BitsPerSubcarrier / 2)) - 1);
        return new(unit, mode.BitsPerSubcarrier == 1 ? new Iq(unit, 0) : new Iq(largest, largest));
    }

    public static PointGrid Of(Load load)
    {
        var own = new OwnGrids(load);
        return new(own.SmallestUnit, default) { Own = own };
    }

    /// <summary>The nearest constellation point to each point of one symbol.</summary>
    public void Slice(ReadOnlySpan<Iq> symbol, Span<Iq> nearest)
    {
        if (Own is null)
        {
            IqKernels.Best.Slice(symbol, Unit, Limit, nearest);
        }
        else
        {
            Own.Slice(Iq.AsFloats(symbol), Iq.AsFloats(nearest[..symbol.Length]));
        }
    }

    /// <summary>For each subcarrier, sums the squared distances to the nearest points over symbols so far apart.</summary>
    public void SumErrors(ReadOnlySpan<Iq> points, int stride, Span<Iq> sums)
    {
        if (Own is null)
        {
            IqKernels.Best.SumSlicingErrors(points, Unit, Limit, stride, sums);
            return;
        }

        Span<float> errors = stackalloc float[2 * sums.Length];
        Span<float> total = Iq.AsFloats(sums);
        total.Clear();
        for (int first = 0; first < points.Length; first += stride)
        {
            ReadOnlySpan<float> symbol = Iq.AsFloats(points.Slice(first, sums.Length));
            Own.Slice(symbol, errors);
            TensorPrimitives.Subtract(symbol, errors, errors);
            TensorPrimitives.MultiplyAdd(errors, errors, total, total);
        }
    }

    /// <summary>
    /// Whether a subcarrier of this power gain and noise makes next to no errors even without the code.
    /// </summary>
    public bool IsSafe(float gain, float noise) => 2 * Unit * Unit * gain > SafeMarginSquared * noise;

    // By real dimension. An empty one has zeros throughout.
    private sealed class OwnGrids
    {
        private readonly float[] cellsPerValue;
        private readonly float[] units;
        private readonly float[] largest;
        private readonly float[] smallest;

        public OwnGrids(Load load)
        {
            int count = 2 * load.Tones.Length;
            (cellsPerValue, units, largest, smallest) = (
                new float[count],
                new float[count],
                new float[count],
                new float[count]
            );
            for (int dimension = 0; dimension < count; dimension++)
            {
                ToneClass kind = load.Tones[dimension / 2];
                if (dimension % 2 < kind.Dimensions)
                {
                    float unit = units[dimension] = kind.Scale * load.Gain;
                    cellsPerValue[dimension] = 0.5f / unit;
                    largest[dimension] = unit * ((1 << kind.LabelBits) - 1);
                    smallest[dimension] = -largest[dimension];
                    SmallestUnit = Math.Min(SmallestUnit, unit);
                }
            }
        }

        public float SmallestUnit { get; } = 1;

        public void Slice(ReadOnlySpan<float> values, Span<float> nearest)
        {
            TensorPrimitives.Multiply(values, cellsPerValue, nearest);
            TensorPrimitives.Floor(nearest, nearest);
            TensorPrimitives.Add(nearest, nearest, nearest);
            TensorPrimitives.AddMultiply(nearest, 1, units, nearest);
            TensorPrimitives.MinNumber(nearest, largest, nearest);
            TensorPrimitives.MaxNumber(nearest, smallest, nearest);
        }
    }
}
