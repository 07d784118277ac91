using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Radio.Vectors;

namespace Radio.Coding;

/// <summary>
/// Sum-product on likelihood ratios r = P(0) / P(1), a vector of a layer's checks at a time.
/// As tanh(LLR / 2) = (r - 1) / (r + 1), the exact rule needs no logarithm or exponential inside the loop.
/// </summary>
/// <remarks>
/// Every block is stored twice in a row, which turns a rotation into an offset. The last vector of a block spills into
/// the second copy, so vectors are written last to first.
/// </remarks>
internal sealed unsafe class VectorSumProduct<T> : ISumProductKernel
    where T : unmanaged, IFloats<T>
{
    // Beliefs are clipped here, so that one more message can neither overflow nor underflow.
    private const float MaxLlr = 69;
    private const float MaxRatio = 1e30f;

    private readonly LdpcCode code;
    private readonly int stride;
    private readonly int lastRow;
    private readonly AlignedBuffer<float> channel;
    private readonly AlignedBuffer<float> beliefs;
    private readonly AlignedBuffer<float> messages;
    private readonly AlignedBuffer<T> scratch = new(2 * LdpcCode.Columns);

    // For each layer, where its checks find their beliefs; for each column, where its bits find their messages.
    private readonly int[][] beliefsOfLayer;
    private readonly int[][] messagesOfColumn;

    public VectorSumProduct(LdpcCode code)
    {
        this.code = code;
        int size = code.BlockSize;
        lastRow = (size - 1) / T.Count * T.Count;
        stride = 2 * (lastRow + T.Count);
        channel = new AlignedBuffer<float>(code.Length + T.Count);
        channel.Span.Fill(1);
        beliefs = new AlignedBuffer<float>(LdpcCode.Columns * stride);
        beliefs.Span.Fill(1);
        messages = new AlignedBuffer<float>(code.CirculantCount * stride);

        IReadOnlyList<Circulant[]> layers = code.Layers;
        beliefsOfLayer =
        [
            .. layers.Select(layer => layer.Select(block => block.Column * stride + block.Shift).ToArray()),
        ];
        messagesOfColumn =
        [
            .. layers
                .SelectMany(layer => layer)
                .Index()
                .GroupBy(edge => edge.Item.Column, edge => edge.Index * stride + (size - edge.Item.Shift) % size)
                .OrderBy(column => column.Key)
                .Select(column => column.ToArray()),
        ];
    }

    public bool Decode(ReadOnlySpan<float> llrs, Span<byte> codeword, int maxIterations)
    {
        fixed (
            float* channelAt = channel.Span,
                beliefsAt = beliefs.Span,
                messagesAt = messages.Span
        )
        fixed (T* scratchAt = scratch.Span)
        {
            Exponentiate(llrs, channel.Span);
            UpdateBits(channelAt, null, beliefsAt);
            bool valid = AllChecksHold(beliefsAt);
            if (!valid)
            {
                messages.Span.Fill(1);
            }

            for (int iteration = 0; iteration < maxIterations && !valid; iteration++)
            {
                UpdateChecks(beliefsAt, messagesAt, scratchAt);
                UpdateBits(channelAt, messagesAt, beliefsAt);
                valid = AllChecksHold(beliefsAt);
            }

            Decide(beliefsAt, codeword);
            return valid;
        }
    }

    // The last vector may overlap the one before.
    private static void Exponentiate(ReadOnlySpan<float> llrs, Span<float> ratios)
    {
        var limit = new Vector<float>(MaxLlr);
        for (int i = 0; i < llrs.Length; i += Vector<float>.Count)
        {
            int at = Math.Min(i, llrs.Length - Vector<float>.Count);
            Vector.Exp(Vector.ClampNative(new Vector<float>(llrs[at..]), -limit, limit)).CopyTo(ratios[at..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateChecks(float* belief, float* layerMessages, T* tanhs)
    {
        T one = T.Broadcast(1);
        T* productsBefore = tanhs + LdpcCode.Columns;
        nint size = code.BlockSize,
            step = stride;
        foreach (int[] sources in beliefsOfLayer)
        {
            for (nint row = lastRow; row >= 0; row -= T.Count)
            {
                float* message = layerMessages + row;
                T product = T.Broadcast(SumProductDecoder.MaxTanh);
                for (int i = 0; i < sources.Length; i++, message += step)
                {
                    // The belief without this check's own message is their quotient.
                    T total = At(belief + row + sources[i]);
                    T tanh = (total - At(message)) / (total + At(message));
                    tanhs[i] = tanh;
                    productsBefore[i] = product;
                    product *= tanh;
                }

                product = one;
                for (nint i = sources.Length - 1; i >= 0; i--)
                {
                    message -= step;
                    T others = productsBefore[i] * product;
                    StoreTwice((one + others) / (one - others), message, size);
                    product *= tanhs[i];
                }
            }

            layerMessages += sources.Length * step;
        }
    }

    // With no messages, the beliefs are the channel's alone.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateBits(float* ratios, float* message, float* belief)
    {
        T most = T.Broadcast(MaxRatio),
            least = T.Broadcast(1 / MaxRatio);
        nint size = code.BlockSize;
        foreach (int[] column in messagesOfColumn)
        {
            ReadOnlySpan<int> sources = message == null ? default : column;
            for (nint row = lastRow; row >= 0; row -= T.Count)
            {
                T product = At(ratios + row);
                foreach (int source in sources)
                {
                    product = T.Max(T.Min(product * At(message + row + source), most), least);
                }

                StoreTwice(product, belief + row, size);
            }

            ratios += size;
            belief += stride;
        }
    }

    private bool AllChecksHold(float* belief)
    {
        int size = code.BlockSize;
        foreach (int[] sources in beliefsOfLayer)
        {
            for (int row = 0; row < size; row += Vector<float>.Count)
            {
                float* first = belief + Math.Min(row, size - Vector<float>.Count);
                Vector<int> parity = Vector<int>.Zero;
                foreach (int source in sources)
                {
                    parity ^= Vector.LessThan(Vector.Load(first + source), Vector<float>.One);
                }

                if (parity != Vector<int>.Zero)
                {
                    return false;
                }
            }
        }

        return true;
    }

    private void Decide(float* belief, Span<byte> codeword)
    {
        int size = code.BlockSize;
        for (int column = 0; column < LdpcCode.Columns; column++, belief += stride)
        {
            for (int row = 0; row < size; row += Vector128<byte>.Count)
            {
                int at = Math.Min(row, size - Vector128<byte>.Count);
                Vector128<ushort> low = Vector128.Narrow(BelowOne(belief + at), BelowOne(belief + at + 4));
                Vector128<ushort> high = Vector128.Narrow(BelowOne(belief + at + 8), BelowOne(belief + at + 12));
                Vector128.Narrow(low, high).CopyTo(codeword[(column * size + at)..]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<uint> BelowOne(float* ratios) =>
        Vector128.LessThan(Vector128.Load(ratios), Vector128<float>.One).AsUInt32() >> 31;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T At(float* source) => Unsafe.ReadUnaligned<T>(source);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreTwice(T value, float* destination, nint size)
    {
        Unsafe.WriteUnaligned(destination, value);
        Unsafe.WriteUnaligned(destination + size, value);
    }
}
