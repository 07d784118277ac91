using System.Runtime.CompilerServices;
using Radio.Vectors;

namespace Radio.Phy.Kernels;

/// <summary>
/// The sample loops of the transmitter and receiver. This class is the plain scalar twin;
/// <see cref="VectorIqKernels{T}"/> overrides each loop. The first span sets the length, and a result may overwrite an
/// input. Factors are passed by reference, since packing one that was just computed into a register stalls.
/// </summary>
internal class IqKernels
{
    public static IqKernels Best { get; } = For(Simd.Width);

    public static IqKernels For(VectorWidth width) =>
        width switch
        {
            VectorWidth.Bits512 => new VectorIqKernels<Floats512>(),
            VectorWidth.Bits256 => new VectorIqKernels<Floats256>(),
            VectorWidth.Bits128 => new VectorIqKernels<Floats128>(),
            _ => new IqKernels(),
        };

    /// <summary>result = a b factor.</summary>
    public virtual void Multiply(ReadOnlySpan<Iq> a, ReadOnlySpan<Iq> b, in Iq factor, Span<Iq> result)
    {
        for (int i = 0; i < a.Length; i++)
        {
            result[i] = a[i] * b[i] * factor;
        }
    }

    /// <summary>result = a b factor, and then b = b step.</summary>
    public virtual void MultiplyAndStep(
        ReadOnlySpan<Iq> a,
        Span<Iq> b,
        in Iq factor,
        ReadOnlySpan<Iq> step,
        Span<Iq> result
    )
    {
        for (int i = 0; i < a.Length; i++)
        {
            result[i] = a[i] * b[i] * factor;
            b[i] *= step[i];
        }
    }

    /// <summary>result = |a|^2.</summary>
    public virtual void Powers(ReadOnlySpan<Iq> a, Span<float> result)
    {
        for (int i = 0; i < a.Length; i++)
        {
            result[i] = a[i].Power;
        }
    }

    /// <summary>sum += a factor.</summary>
    public virtual void AddScaled(ReadOnlySpan<Iq> a, in Iq factor, Span<Iq> sum)
    {
        for (int i = 0; i < a.Length; i++)
        {
            sum[i] += a[i] * factor;
        }
    }

    /// <summary>sum += a conj(b).</summary>
    public virtual void AddConjugateProducts(ReadOnlySpan<Iq> a, ReadOnlySpan<Iq> b, Span<Iq> sum)
    {
        for (int i = 0; i < a.Length; i++)
        {
            sum[i] += a[i] * b[i].Conjugate;
        }
    }

    /// <summary>
    /// Sums the squares of a - b, I and Q apart, over rows that start <paramref name="stride"/> apart. The sums set the
    /// length of a row, and a last row that is not whole is left out.
    /// </summary>
    public virtual void SumSquaredErrors(ReadOnlySpan<Iq> a, ReadOnlySpan<Iq> b, int stride, Span<Iq> sums)
    {
        sums.Clear();
        for (int row = 0, end = EndOfRows(a, stride, sums.Length); row < end; row += stride)
        {
            for (int i = 0; i < sums.Length; i++)
            {
                sums[i] += Squares(a[row + i] - b[row + i]);
            }
        }
    }

    /// <summary>As <see cref="SumSquaredErrors"/>, against what <see cref="Slice"/> gives.</summary>
    public virtual void SumSlicingErrors(ReadOnlySpan<Iq> points, float unit, Iq limit, int stride, Span<Iq> sums)
    {
        sums.Clear();
        for (int row = 0, end = EndOfRows(points, stride, sums.Length); row < end; row += stride)
        {
            for (int i = 0; i < sums.Length; i++)
            {
                sums[i] += Squares(points[row + i] - Nearest(points[row + i], unit, limit));
            }
        }
    }

    /// <summary>The sum of a conj(b).</summary>
    public virtual Iq Dot(ReadOnlySpan<Iq> a, ReadOnlySpan<Iq> b)
    {
        Iq sum = default;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i].Conjugate;
        }

        return sum;
    }

    /// <summary>The sum of |a - offset|^2.</summary>
    public virtual float Energy(ReadOnlySpan<Iq> a, Iq offset)
    {
        double sum = 0;
        foreach (Iq value in a)
        {
            sum += (value - offset).Power;
        }

        return (float)sum;
    }

    /// <summary>
    /// The nearest odd multiples of <paramref name="unit"/>, no larger than <paramref name="limit"/> on each axis.
    /// </summary>
    public virtual void Slice(ReadOnlySpan<Iq> points, float unit, Iq limit, Span<Iq> nearest)
    {
        for (int i = 0; i < points.Length; i++)
        {
            nearest[i] = Nearest(points[i], unit, limit);
        }
    }

    /// <summary>result[n] = the sum over i of samples[n + i] conj(pattern[i]), for every n of the result.</summary>
    public virtual void Correlate(ReadOnlySpan<Iq> samples, ReadOnlySpan<Iq> pattern, Span<Iq> result)
    {
        for (int n = 0; n < result.Length; n++)
        {
            result[n] = Dot(samples.Slice(n, pattern.Length), pattern);
        }
    }

    /// <summary>
    /// Measures blocks of two periods each, less the block's own mean. The first four periods of
    /// <paramref name="samples"/> are history. The period is a multiple of 8 and longer than <paramref name="offLag"/>.
    /// </summary>
    public virtual void MeasureRepetition(ReadOnlySpan<Iq> samples, int period, int offLag, Span<Repetition> blocks)
    {
        RequireLags(period, offLag);
        for (int block = 0; block < blocks.Length; block++)
        {
            int symbol = Repetition.PeriodsPerSymbol * period,
                first = symbol + 2 * period * block;
            Iq mean = default,
                atPeriod = default,
                offPeriod = default,
                atSymbol = default;
            foreach (Iq sample in samples.Slice(first, 2 * period))
            {
                mean += sample;
            }

            mean *= 0.5f / period;
            float energy = 0;
            for (int n = first; n < first + 2 * period; n++)
            {
                Iq now = samples[n] - mean,
                    before = samples[n - period] - mean;
                energy += now.Power + before.Power;
                atPeriod += now * before.Conjugate;
                offPeriod += now * (samples[n - offLag] - mean).Conjugate;
                atSymbol += now * (samples[n - symbol] - mean).Conjugate;
            }

            blocks[block] = new Repetition(atPeriod, offPeriod, atSymbol, energy / 2);
        }
    }

    /// <summary>ramp[n] = first exp(j n step).</summary>
    public virtual void FillRamp(Iq first, double step, Span<Iq> ramp)
    {
        // Each round doubles the filled part, so rounding errors grow with the logarithm of the length only.
        ramp[0] = first;
        (double sin, double cos) = Math.SinCos(step);
        for (int filled = 1; filled < ramp.Length; filled *= 2)
        {
            Turn(ramp, 0, filled, new Iq((float)cos, (float)sin));
            (sin, cos) = (2 * sin * cos, cos * cos - sin * sin);
        }
    }

    /// <summary>Continues a ramp past what is <paramref name="filled"/>, from value <paramref name="first"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static void Turn(Span<Iq> ramp, int first, int filled, Iq turn)
    {
        for (int n = first, end = Math.Min(filled, ramp.Length - filled); n < end; n++)
        {
            ramp[filled + n] = ramp[n] * turn;
        }
    }

    /// <summary>One past the start of the last whole row.</summary>
    protected static int EndOfRows(ReadOnlySpan<Iq> rows, int stride, int rowLength)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(stride);
        return rows.Length - rowLength + 1;
    }

    protected static void RequireLags(int period, int offLag)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(period % 8, 0, nameof(period));
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(offLag, period);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(offLag);
    }

    private static Iq Squares(Iq value) => new(value.I * value.I, value.Q * value.Q);

    private static Iq Nearest(Iq point, float unit, Iq limit)
    {
        float OnAxis(float value, float largest) =>
            Math.Clamp((MathF.Floor(value * (0.5f / unit)) * 2 + 1) * unit, -largest, largest);

        return new(OnAxis(point.I, limit.I), OnAxis(point.Q, limit.Q));
    }
}

/// <summary>
/// How a stretch of samples correlates with itself one period earlier, at a lag that is no period, and one symbol
/// earlier.
/// </summary>
internal readonly record struct Repetition(Iq AtPeriod, Iq OffPeriod, Iq AtSymbol, float Energy)
{
    public const int PeriodsPerSymbol = 4;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Repetition operator +(in Repetition a, in Repetition b) =>
        new(a.AtPeriod + b.AtPeriod, a.OffPeriod + b.OffPeriod, a.AtSymbol + b.AtSymbol, a.Energy + b.Energy);
}
