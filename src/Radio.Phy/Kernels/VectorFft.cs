using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Radio.Vectors;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Radio.Phy.Kernels;

/// <summary>
/// The input is a table of 8 rows. Transform its columns, twiddle, transpose, and transform the columns again.
/// Every vector holds neighbouring columns, so only the transposition moves values between lanes.
/// Past 64 points the second columns are longer than 8, and are joined from interleaved transforms of 8.
/// </summary>
internal sealed class VectorFft<T> : Fft
    where T : unmanaged, IFloats<T>
{
    private const int Radix = 8;
    private const int CacheLine = 64;

    private const float HalfRoot2 = 0.70710678f;

    // For each vector of columns, those of every row but the first.
    private readonly Twiddles<T> twiddles;

    // Where each interleaved transform's result goes: the bit-reversed order that the joins need.
    private readonly int[] partStarts;

    // Those of the join of two halves of length h start at h - 64.
    private readonly Twiddles<T> joinTwiddles;
    private readonly Iq quarterTurnSigns;

    public VectorFft(int size, bool inverse)
        : base(size, inverse)
    {
        int columns = size / Radix;
        twiddles = new([
            .. from first in Enumerable.Range(0, columns / Lanes)
            from row in Enumerable.Range(1, Radix - 1)
            from column in Enumerable.Range(first * Lanes, Lanes)
            select Root(row * column),
        ]);
        partStarts = [0];
        Iq[] joinRoots = [];
        for (int half = SmallestSize; half < size; half *= 2)
        {
            int rootStep = Radix * size / (2 * half);
            partStarts =
            [
                .. partStarts.Select(start => 2 * start),
                .. partStarts.Select(start => 2 * start + SmallestSize),
            ];
            joinRoots = [.. joinRoots, .. Enumerable.Range(0, half).Select(k => Root(k / Radix * rootStep))];
        }

        joinTwiddles = new(joinRoots);
        quarterTurnSigns = inverse ? new Iq(-1, 1) : new Iq(1, -1);
    }

    private static int Lanes => ComplexLanes<T>.Count;

    [SkipLocalsInit]
    public override unsafe void Transform(ReadOnlySpan<Iq> input, Iq offset, ReadOnlySpan<Iq> weights, Span<Iq> output)
    {
        // The caller's spans may straddle cache lines, so each is passed over once.
        byte* room = stackalloc byte[2 * LargestSize * sizeof(Iq) + CacheLine];
        ref Iq transposed = ref *(Iq*)(room + (-(nint)room & (CacheLine - 1)));
        ref Iq parts = ref Unsafe.Add(ref transposed, Size);
        ref Iq result = ref MemoryMarshal.GetReference(output[..Size]);
        ref Iq samples = ref MemoryMarshal.GetReference(input[..Size]);
        FirstPass(ref samples, offset, ref MemoryMarshal.GetReference(weights[..Size]), ref transposed);
        if (Size == SmallestSize)
        {
            SecondPass(ref transposed, Radix, ref result);
            return;
        }

        int[] starts = partStarts;
        for (int part = 0; part < starts.Length; part++)
        {
            SecondPass(
                ref Unsafe.Add(ref transposed, part * Radix),
                starts.Length * Radix,
                ref Unsafe.Add(ref parts, starts[part])
            );
        }

        for (int half = SmallestSize; half < Size; half *= 2)
        {
            ref Iq joined = ref 2 * half == Size ? ref result : ref parts;
            for (int start = 0; start < Size; start += 2 * half)
            {
                Join(ref Unsafe.Add(ref parts, start), half, ref Unsafe.Add(ref joined, start));
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void Join(ref Iq halves, int half, ref Iq joined)
    {
        ref Twiddle<T> twiddle = ref joinTwiddles.From(half - SmallestSize);
        for (int k = 0; k < half; k += Lanes, twiddle = ref Unsafe.Add(ref twiddle, 1))
        {
            T even = ComplexLanes<T>.Load(ref halves, k);
            T odd = twiddle.Times(ComplexLanes<T>.Load(ref halves, half + k));
            ComplexLanes<T>.Store(even + odd, ref joined, k);
            ComplexLanes<T>.Store(even - odd, ref joined, half + k);
        }
    }

    [MethodImpl(NoInlining)]
    private void FirstPass(ref Iq input, Iq offset, ref Iq weights, ref Iq transposed)
    {
        int row = Size / Radix;
        (T signs, T centre) = (T.BroadcastIq(quarterTurnSigns), T.BroadcastIq(offset));
        ref Twiddle<T> t = ref twiddles.From(0);
        for (int column = 0; column < row; column += Lanes, t = ref Unsafe.Add(ref t, Radix - 1))
        {
            ref Iq x = ref Unsafe.Add(ref input, column),
                w = ref Unsafe.Add(ref weights, column);
            T r0 = Weighted(ref x, centre, ref w, 0),
                r1 = Weighted(ref x, centre, ref w, row);
            T r2 = Weighted(ref x, centre, ref w, 2 * row),
                r3 = Weighted(ref x, centre, ref w, 3 * row);
            T r4 = Weighted(ref x, centre, ref w, 4 * row),
                r5 = Weighted(ref x, centre, ref w, 5 * row);
            T r6 = Weighted(ref x, centre, ref w, 6 * row),
                r7 = Weighted(ref x, centre, ref w, 7 * row);
            Dft8(ref r0, ref r1, ref r2, ref r3, ref r4, ref r5, ref r6, ref r7, signs);

            r1 = Unsafe.Add(ref t, 0).Times(r1);
            r2 = Unsafe.Add(ref t, 1).Times(r2);
            r3 = Unsafe.Add(ref t, 2).Times(r3);
            r4 = Unsafe.Add(ref t, 3).Times(r4);
            r5 = Unsafe.Add(ref t, 4).Times(r5);
            r6 = Unsafe.Add(ref t, 5).Times(r6);
            r7 = Unsafe.Add(ref t, 6).Times(r7);

            // Three rounds of zipping put the eight rows in turns, which is the transposition at any width.
            ref Iq to = ref Unsafe.Add(ref transposed, column * Radix);
            StoreZipped(T.ZipLowIq(r0, r4), T.ZipLowIq(r1, r5), T.ZipLowIq(r2, r6), T.ZipLowIq(r3, r7), ref to);
            StoreZipped(
                T.ZipHighIq(r0, r4),
                T.ZipHighIq(r1, r5),
                T.ZipHighIq(r2, r6),
                T.ZipHighIq(r3, r7),
                ref Unsafe.Add(ref to, 4 * Lanes)
            );
        }
    }

    [MethodImpl(NoInlining)]
    private void SecondPass(ref Iq transposed, int row, ref Iq output)
    {
        T signs = T.BroadcastIq(quarterTurnSigns);
        for (int column = 0; column < Radix; column += Lanes)
        {
            ref Iq x = ref Unsafe.Add(ref transposed, column),
                y = ref Unsafe.Add(ref output, column);
            T r0 = ComplexLanes<T>.Load(ref x, 0),
                r1 = ComplexLanes<T>.Load(ref x, row);
            T r2 = ComplexLanes<T>.Load(ref x, 2 * row),
                r3 = ComplexLanes<T>.Load(ref x, 3 * row);
            T r4 = ComplexLanes<T>.Load(ref x, 4 * row),
                r5 = ComplexLanes<T>.Load(ref x, 5 * row);
            T r6 = ComplexLanes<T>.Load(ref x, 6 * row),
                r7 = ComplexLanes<T>.Load(ref x, 7 * row);
            Dft8(ref r0, ref r1, ref r2, ref r3, ref r4, ref r5, ref r6, ref r7, signs);
            StoreFour(r0, r1, r2, r3, ref y, Radix);
            StoreFour(r4, r5, r6, r7, ref Unsafe.Add(ref y, 4 * Radix), Radix);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Dft8(ref T r0, ref T r1, ref T r2, ref T r3, ref T r4, ref T r5, ref T r6, ref T r7, T signs)
    {
        T a0 = r0 + r4,
            a1 = r1 + r5,
            a2 = r2 + r6,
            a3 = r3 + r7;
        T b0 = r0 - r4,
            b1 = r1 - r5,
            b2 = (r2 - r6).SwapIq() * signs,
            b3 = r3 - r7;
        b1 = T.MultiplyAdd(b1.SwapIq(), signs, b1) * T.Broadcast(HalfRoot2);
        b3 = (b3.SwapIq() * signs - b3) * T.Broadcast(HalfRoot2);
        Dft4(a0, a1, a2, a3, signs, out r0, out r2, out r4, out r6);
        Dft4(b0, b1, b2, b3, signs, out r1, out r3, out r5, out r7);
    }

    [MethodImpl(AggressiveInlining)]
    private static void Dft4(T x0, T x1, T x2, T x3, T signs, out T y0, out T y1, out T y2, out T y3)
    {
        T evenSum = x0 + x2,
            evenDifference = x0 - x2,
            oddSum = x1 + x3,
            oddDifference = (x1 - x3).SwapIq() * signs;
        y0 = evenSum + oddSum;
        y1 = evenDifference + oddDifference;
        y2 = evenSum - oddSum;
        y3 = evenDifference - oddDifference;
    }

    [MethodImpl(AggressiveInlining)]
    private static T Weighted(ref Iq input, T centre, ref Iq weights, int at) =>
        ComplexLanes<T>.Product(ComplexLanes<T>.Load(ref input, at) - centre, ComplexLanes<T>.Load(ref weights, at));

    [MethodImpl(AggressiveInlining)]
    private static void StoreZipped(T a, T b, T c, T d, ref Iq to)
    {
        T evenLow = T.ZipLowIq(a, c),
            evenHigh = T.ZipHighIq(a, c),
            oddLow = T.ZipLowIq(b, d),
            oddHigh = T.ZipHighIq(b, d);
        StoreFour(
            T.ZipLowIq(evenLow, oddLow),
            T.ZipHighIq(evenLow, oddLow),
            T.ZipLowIq(evenHigh, oddHigh),
            T.ZipHighIq(evenHigh, oddHigh),
            ref to,
            Lanes
        );
    }

    [MethodImpl(AggressiveInlining)]
    private static void StoreFour(T a, T b, T c, T d, ref Iq to, int step)
    {
        ComplexLanes<T>.Store(a, ref to, 0);
        ComplexLanes<T>.Store(b, ref to, step);
        ComplexLanes<T>.Store(c, ref to, 2 * step);
        ComplexLanes<T>.Store(d, ref to, 3 * step);
    }
}
