using Radio.Vectors;

namespace Radio.Phy.Kernels;

/// <summary>
/// An unscaled transform of 64, 128, 256 or 512 points. This class is the plain scalar twin of
/// <see cref="VectorFft{T}"/>.
/// </summary>
internal class Fft
{
    protected const int SmallestSize = 64;
    protected const int LargestSize = 512;

    private readonly Iq[] roots;

    protected Fft(int size, bool inverse)
    {
        if (size is < SmallestSize or > LargestSize || !int.IsPow2(size))
        {
            throw new ArgumentOutOfRangeException(nameof(size), size, "Must be 64, 128, 256 or 512.");
        }

        Size = size;
        roots = [.. Enumerable.Range(0, size).Select(k => Iq.Rotation((inverse ? 2 : -2) * Math.PI * k / size))];
    }

    public int Size { get; }

    public static Fft Create(int size, bool inverse, VectorWidth width) =>
        width switch
        {
            VectorWidth.Bits512 => new VectorFft<Floats512>(size, inverse),
            VectorWidth.Bits256 => new VectorFft<Floats256>(size, inverse),
            VectorWidth.Bits128 => new VectorFft<Floats128>(size, inverse),
            _ => new Fft(size, inverse),
        };

    /// <summary>
    /// Transforms (input - offset) weights, which removes DC and carrier offset on the way in. The output is another
    /// span.
    /// </summary>
    public virtual void Transform(ReadOnlySpan<Iq> input, Iq offset, ReadOnlySpan<Iq> weights, Span<Iq> output)
    {
        for (int n = 0, reversed = 0; n < Size; n++)
        {
            output[reversed] = (input[n] - offset) * weights[n];
            int bit = Size / 2;
            for (; (reversed & bit) != 0; bit /= 2)
            {
                reversed ^= bit;
            }

            reversed |= bit;
        }

        for (int half = 1; half < Size; half *= 2)
        {
            int rootStep = Size / (2 * half);
            for (int start = 0; start < Size; start += 2 * half)
            {
                for (int k = 0; k < half; k++)
                {
                    Iq even = output[start + k],
                        odd = output[start + half + k] * roots[k * rootStep];
                    output[start + k] = even + odd;
                    output[start + half + k] = even - odd;
                }
            }
        }
    }

    /// <summary>The transform's root of unity to a power.</summary>
    protected Iq Root(int power) => roots[power % Size];
}
