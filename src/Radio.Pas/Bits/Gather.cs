using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using Radio.Vectors;

namespace Radio.Pas;

/// <summary>
/// A fixed rearrangement, output[i] = input[sources[i]], applied to each row of a frame. Puncturing, interleaving and
/// the order of the label bits fuse into one of these. Both buffers need <see cref="Scratch{T}.Slack"/> spare bytes,
/// and rows are written from left to right, each spoiling what follows it.
/// </summary>
internal sealed class Gather
{
    /// <summary>As a source: the output is zero.</summary>
    public const int Nothing = -1;

    /// <summary>Positions are kept in 16 bits.</summary>
    public const int MaxRowLength = 1 << 16;

    private const int WidestVector = 64;

    private readonly bool ofBits;
    private readonly int outputs;
    private readonly (ushort From, ushort To)[] moves;
    private readonly int inputBytes;
    private readonly VectorWidth width;

    // A step picks from one window of the input, by a vector of shuffle indices and one of masks. Each output vector,
    // last first, has a step for each window that it draws on.
    private readonly AlignedBuffer<byte> steps;
    private readonly int[] windowStarts = [];
    private readonly int[] stepCounts = [];

    private Gather(int[] sources, bool ofBits, VectorWidth width)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(sources.Length, MaxRowLength, nameof(sources));
        if (sources.AsSpan().ContainsAnyExceptInRange(Nothing, MaxRowLength - 1))
        {
            throw new ArgumentOutOfRangeException(nameof(sources), $"Each must be below {MaxRowLength}.");
        }

        this.ofBits = ofBits;
        outputs = sources.Length;
        moves =
        [
            .. sources
                .Index()
                .Where(move => move.Item != Nothing)
                .Select(move => ((ushort)move.Item, (ushort)move.Index)),
        ];
        inputBytes = moves.Length == 0 ? 0 : ByteOf(moves.Max(move => move.From)) + 1;
        this.width = width == VectorWidth.Bits512 && !Avx512Vbmi.IsSupported ? VectorWidth.Bits256 : width;
        if (this.width == VectorWidth.Scalar)
        {
            return;
        }

        int count = (int)this.width / 8;
        int window = this.width == VectorWidth.Bits512 ? PickedBytes512.Window : PickedBytes128.Window;
        int vectors = (outputs + count - 1) / count;
        var movesByStep = moves
            .GroupBy(move => (VectorsAfter: vectors - 1 - move.To / count, Window: ByteOf(move.From) / window))
            .OrderBy(step => step.Key)
            .ToArray();
        if (!ofBits && movesByStep.Length > moves.Length / 2)
        {
            // Narrow shuffles reach so few of a long row's bytes that moving them one by one is faster.
            this.width = VectorWidth.Scalar;
            return;
        }

        steps = new(movesByStep.Length * 2 * count);
        windowStarts = [.. movesByStep.Select(step => step.Key.Window * window)];
        stepCounts = new int[vectors];
        for (int step = 0; step < movesByStep.Length; step++)
        {
            stepCounts[movesByStep[step].Key.VectorsAfter]++;
            foreach ((int from, int to) in movesByStep[step])
            {
                int lane = step * 2 * count + to % count;
                steps.Span[lane] = (byte)(ByteOf(from) % window);
                steps.Span[lane + count] = (byte)(ofBits ? 1 << (from & 7) : 0xFF);
            }
        }
    }

    /// <summary>Rearranges packed bits.</summary>
    public static Gather OfBits(int[] sources, VectorWidth width) => new(sources, ofBits: true, width);

    /// <summary>Rearranges whole items, such as LLRs.</summary>
    public static Gather OfItems(int[] sources, VectorWidth width) => new(sources, ofBits: false, width);

    /// <summary>Strides count items, which for packed bits are bytes.</summary>
    public void Apply<T>(ReadOnlySpan<T> input, int inputStride, Span<T> output, int outputStride, int rows)
        where T : unmanaged
    {
        if (rows == 0)
        {
            return;
        }

        ArgumentOutOfRangeException.ThrowIfLessThan(input.Length, (rows - 1) * inputStride + inputBytes + WidestVector);
        ArgumentOutOfRangeException.ThrowIfLessThan(
            output.Length,
            (rows - 1) * outputStride + ByteOf(outputs) + WidestVector
        );
        ReadOnlySpan<byte> from = MemoryMarshal.AsBytes(input);
        Span<byte> to = MemoryMarshal.AsBytes(output);
        switch (Unsafe.SizeOf<T>() == 1 ? width : VectorWidth.Scalar)
        {
            case VectorWidth.Bits512:
                Shuffle<PickedBytes512>(from, inputStride, to, outputStride, rows);
                break;
            case VectorWidth.Bits256:
                Shuffle<PickedBytes256>(from, inputStride, to, outputStride, rows);
                break;
            case VectorWidth.Bits128:
                Shuffle<PickedBytes128>(from, inputStride, to, outputStride, rows);
                break;
            case VectorWidth.Scalar when ofBits:
                MoveBits(from, inputStride, to, outputStride, rows);
                break;
            default:
                MoveItems(input, inputStride, output, outputStride, rows);
                break;
        }
    }

    private int ByteOf(int position) => ofBits ? position >> 3 : position;

    // Four rows share each step's loads. Vectors go from last to first, so that what one spills into the next row is
    // overwritten.
    private void Shuffle<T>(ReadOnlySpan<byte> input, int inputStride, Span<byte> output, int outputStride, int rows)
        where T : struct, IPickedBytes<T>
    {
        bool bits = ofBits;
        for (int row = 0; row < rows; row += 4)
        {
            // A last group of fewer than four repeats its last row.
            (nint second, nint third, nint fourth) = (
                Math.Min(1, rows - 1 - row),
                Math.Min(2, rows - 1 - row),
                Math.Min(3, rows - 1 - row)
            );
            (nint from2, nint from3, nint from4) = (second * inputStride, third * inputStride, fourth * inputStride);
            ref byte from = ref Unsafe.AsRef(in input[row * inputStride]);
            ref byte step = ref MemoryMarshal.GetReference(steps.Span);
            ref int windowStart = ref MemoryMarshal.GetArrayDataReference(windowStarts);
            nint vector = stepCounts.Length;
            foreach (int stepCount in stepCounts)
            {
                vector--;
                (T a, T b, T c, T d) = (default, default, default, default);
                for (int left = stepCount; left > 0; left--, windowStart = ref Unsafe.Add(ref windowStart, 1))
                {
                    (T indices, T masks) = (T.Load(in step), T.Load(in Unsafe.Add(ref step, T.Count)));
                    ref byte window = ref Unsafe.Add(ref from, windowStart);
                    a = T.Pick(a, in window, indices, masks);
                    b = T.Pick(b, in Unsafe.Add(ref window, from2), indices, masks);
                    c = T.Pick(c, in Unsafe.Add(ref window, from3), indices, masks);
                    d = T.Pick(d, in Unsafe.Add(ref window, from4), indices, masks);
                    step = ref Unsafe.Add(ref step, 2 * T.Count);
                }

                ref byte to = ref Unsafe.Add(ref output[row * outputStride], vector * (bits ? T.Count / 8 : T.Count));
                a.Store(ref to, bits);
                b.Store(ref Unsafe.Add(ref to, second * outputStride), bits);
                c.Store(ref Unsafe.Add(ref to, third * outputStride), bits);
                d.Store(ref Unsafe.Add(ref to, fourth * outputStride), bits);
            }
        }
    }

    private void MoveBits(ReadOnlySpan<byte> input, int inputStride, Span<byte> output, int outputStride, int rows)
    {
        for (int row = 0; row < rows; row++)
        {
            ReadOnlySpan<byte> rowFrom = input[(row * inputStride)..];
            Span<byte> rowTo = output.Slice(row * outputStride, PackedBits.BytesFor(outputs));
            rowTo.Clear();
            foreach ((int from, int to) in moves)
            {
                rowTo[to >> 3] |= (byte)(((rowFrom[from >> 3] >> (from & 7)) & 1) << (to & 7));
            }
        }
    }

    private void MoveItems<T>(ReadOnlySpan<T> input, int inputStride, Span<T> output, int outputStride, int rows)
    {
        output[..((rows - 1) * outputStride + outputs)].Clear();
        int row = 0;

        // Four rows share each look-up of a move.
        for (; row + 4 <= rows; row += 4)
        {
            ref T rowFrom = ref Unsafe.AsRef(in input[row * inputStride]);
            ref T rowTo = ref output[row * outputStride];
            (nint fromStep, nint toStep) = (inputStride, outputStride);
            foreach ((ushort from, ushort to) in moves)
            {
                ref T source = ref Unsafe.Add(ref rowFrom, from);
                ref T destination = ref Unsafe.Add(ref rowTo, to);
                destination = source;
                Unsafe.Add(ref destination, toStep) = Unsafe.Add(ref source, fromStep);
                Unsafe.Add(ref destination, 2 * toStep) = Unsafe.Add(ref source, 2 * fromStep);
                Unsafe.Add(ref destination, 3 * toStep) = Unsafe.Add(ref source, 3 * fromStep);
            }
        }

        for (; row < rows; row++)
        {
            foreach ((ushort from, ushort to) in moves)
            {
                output[row * outputStride + to] = input[row * inputStride + from];
            }
        }
    }
}
