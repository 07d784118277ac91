using System.Runtime.CompilerServices;
using Radio.Vectors;

namespace Radio.Coding;

/// <summary>
/// The layered decoder on a vector of a layer's checks at a time, so one codeword fills the registers.
/// </summary>
/// <remarks>
/// Each circulant writes its column's beliefs to a slot of its own, in the order of its checks and twice in a row.
/// The next circulant of that column reads them at an offset, which does the rotation.
/// The last vector of a block spills into the second copy, so vectors are written last to first.
/// </remarks>
internal sealed unsafe class VectorLayered<T> : ILayeredKernel
    where T : unmanaged, IBytes<T>
{
    private readonly int size;
    private readonly int lastRow;
    private readonly int stride;
    private readonly AlignedBuffer<sbyte> slots;
    private readonly AlignedBuffer<T> messages;
    private readonly AlignedBuffer<T> inputs = new(LdpcCode.Columns);
    private readonly sbyte[] padded;
    private readonly byte[] decisions;

    // The channel's LLRs fill the first 24 slots, so the first iteration reads other places than the later ones.
    private readonly Routes loaded;
    private readonly Routes iterated;
    private Routes routes;

    public VectorLayered(LdpcCode code)
    {
        size = code.BlockSize;
        lastRow = (size - 1) / sizeof(T) * sizeof(T);
        stride = 2 * (lastRow + sizeof(T));
        slots = new AlignedBuffer<sbyte>((LdpcCode.Columns + code.CirculantCount) * stride);
        messages = new AlignedBuffer<T>(code.CirculantCount * (lastRow / sizeof(T) + 1));
        padded = new sbyte[LdpcCode.Columns * size + sizeof(T)];
        decisions = new byte[padded.Length];

        (int Slot, int Shift)[] latest = [.. Enumerable.Range(0, LdpcCode.Columns).Select(column => (column, 0))];
        routes = loaded = PlanIteration(code, latest);
        iterated = PlanIteration(code, latest);
    }

    public void Load(ReadOnlySpan<sbyte> llrs)
    {
        routes = loaded;
        llrs.CopyTo(padded);
        nint blockSize = size;
        fixed (
            sbyte* source = padded,
                slotsAt = slots.Span
        )
        {
            for (nint row = lastRow; row >= 0; row -= sizeof(T))
            {
                for (nint column = 0; column < LdpcCode.Columns; column++)
                {
                    StoreTwice(At(source + column * blockSize + row), slotsAt + column * stride + row, blockSize);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Iterate()
    {
        if (routes == loaded)
        {
            messages.Span.Clear();
        }

        fixed (sbyte* slotsAt = slots.Span)
        fixed (
            T* messagesAt = messages.Span,
                inputsAt = inputs.Span
        )
        {
            sbyte* layerSlots = slotsAt + LdpcCode.Columns * stride;
            T* toBits = messagesAt;
            foreach (int[] sources in routes.Updating)
            {
                for (nint row = lastRow; row >= 0; row -= sizeof(T), toBits += sources.Length)
                {
                    UpdateChecks(slotsAt + row, sources, toBits, inputsAt, layerSlots + row);
                }

                layerSlots += sources.Length * stride;
            }
        }

        routes = iterated;
    }

    public bool ChecksHold()
    {
        ulong rowsOfLastVector = ulong.MaxValue >> (64 - (size - lastRow));
        fixed (sbyte* slotsAt = slots.Span)
        {
            foreach (int[] sources in routes.Checking)
            {
                for (nint row = lastRow; row >= 0; row -= sizeof(T))
                {
                    T parity = default;
                    foreach (int source in sources)
                    {
                        parity ^= At(slotsAt + row + source);
                    }

                    if ((T.SignBits(parity) & (row == lastRow ? rowsOfLastVector : ulong.MaxValue)) != 0)
                    {
                        return false;
                    }
                }
            }
        }

        return true;
    }

    public ReadOnlySpan<byte> Decide()
    {
        fixed (sbyte* slotsAt = slots.Span)
        fixed (byte* decisionsAt = decisions)
        {
            byte* block = decisionsAt;
            foreach (int source in routes.Deciding)
            {
                for (nint row = 0; row <= lastRow; row += sizeof(T))
                {
                    Unsafe.WriteUnaligned(
                        block + row,
                        T.SelectWhereNegative(At(slotsAt + source + row), T.Broadcast(1), default)
                    );
                }

                block += size;
            }
        }

        return decisions.AsSpan(0, LdpcCode.Columns * size);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void UpdateChecks(sbyte* beliefs, int[] sources, T* toBits, T* input, sbyte* slot)
    {
        T weakest = T.Broadcast(CheckRule.MaxMessage),
            second = weakest,
            third = weakest;
        T signs = default;
        T* message = toBits,
            end = input;
        foreach (int source in sources)
        {
            // A magnitude of 127 or 128 turns negative here: that belief is saturated.
            T belief = At(beliefs + source);
            T value = T.SelectWhereNegative(
                T.Abs(belief) + T.Broadcast(1),
                belief,
                T.SubtractSaturate(belief, *message++)
            );
            *end++ = value;
            T magnitude = T.Abs(value);
            third = T.MinUnsigned(third, T.MaxUnsigned(second, magnitude));
            second = T.MinUnsigned(second, T.MaxUnsigned(weakest, magnitude));
            weakest = T.MinUnsigned(weakest, magnitude);
            signs ^= value;
        }

        T toWeakest = CheckRule.Combine(second, third);
        T toOthers = CheckRule.Combine(weakest, toWeakest);
        for (nint blockSize = size, step = stride; input < end; input++, slot += step)
        {
            T value = *input;
            T magnitude = T.SelectWhereEqual(T.Abs(value), weakest, toWeakest, toOthers);
            T belief = T.AddSaturate(value, T.SelectWhereNegative(signs ^ value, default(T) - magnitude, magnitude));
            *toBits++ = belief - value;
            StoreTwice(belief, slot, blockSize);
        }
    }

    // Follows one iteration; latest says which slot holds each column and how it is rotated.
    private Routes PlanIteration(LdpcCode code, (int Slot, int Shift)[] latest)
    {
        int Find(Circulant block) =>
            latest[block.Column].Slot * stride + (block.Shift - latest[block.Column].Shift + size) % size;

        IReadOnlyList<Circulant[]> layers = code.Layers;
        int[] deciding = [.. Enumerable.Range(0, LdpcCode.Columns).Select(column => Find(new Circulant(column, 0)))];
        int[][] checking = [.. layers.Select(layer => Array.ConvertAll(layer, Find))];
        var updating = new int[layers.Count][];
        int slot = LdpcCode.Columns;
        for (int layer = 0; layer < layers.Count; layer++)
        {
            updating[layer] = Array.ConvertAll(layers[layer], Find);
            foreach (Circulant block in layers[layer])
            {
                latest[block.Column] = (slot++, block.Shift);
            }
        }

        return new Routes(deciding, checking, updating);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T At(sbyte* source) => Unsafe.ReadUnaligned<T>(source);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreTwice(T value, sbyte* destination, nint blockSize)
    {
        Unsafe.WriteUnaligned(destination, value);
        Unsafe.WriteUnaligned(destination + blockSize, value);
    }

    /// <summary>
    /// Offsets into the slots: of each column's first bit, and of each circulant's beliefs before an iteration and
    /// during it.
    /// </summary>
    private sealed class Routes(int[] deciding, int[][] checking, int[][] updating)
    {
        public int[] Deciding => deciding;

        public int[][] Checking => checking;

        public int[][] Updating => updating;
    }
}
