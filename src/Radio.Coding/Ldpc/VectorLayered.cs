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
    private const int LastColumn = LdpcCode.Columns - 1;

    private readonly int size;
    private readonly int lastRow;
    private readonly int stride;
    private readonly AlignedBuffer<sbyte> slots;
    private readonly AlignedBuffer<T> messages;

    // A codeword's last column, with room for the vector that would run past the caller's span.
    private readonly sbyte[] lastColumn;

    // The channel's LLRs fill the first 24 slots, so the first iteration reads other places than the later ones.
    private readonly LayeredRoutes loaded;
    private readonly LayeredRoutes iterated;
    private LayeredRoutes routes;

    public VectorLayered(LdpcCode code)
    {
        size = code.BlockSize;
        lastRow = (size - 1) / sizeof(T) * sizeof(T);
        stride = 2 * (lastRow + sizeof(T));
        slots = new AlignedBuffer<sbyte>((LdpcCode.Columns + code.CirculantCount) * stride);
        messages = new AlignedBuffer<T>(code.CirculantCount * (lastRow / sizeof(T) + 1));
        lastColumn = new sbyte[lastRow + sizeof(T)];
        (loaded, iterated) = LayeredRoutes.Plan(code, stride);
        routes = loaded;
    }

    public void Load(ReadOnlySpan<sbyte> llrs)
    {
        routes = loaded;
        (nint blockSize, nint step) = (size, stride);
        llrs.Slice(LastColumn * size, size).CopyTo(lastColumn);
        fixed (sbyte* llrsAt = llrs)
        fixed (sbyte* lastColumnAt = lastColumn)
        fixed (sbyte* slotsAt = slots.Span)
        {
            for (nint row = lastRow; row >= 0; row -= sizeof(T))
            {
                sbyte* slot = slotsAt + row;
                for (sbyte* from = llrsAt + row, end = from + LastColumn * blockSize; from < end; from += blockSize)
                {
                    StoreTwice(At(from), slot, blockSize);
                    slot += step;
                }

                StoreTwice(At(lastColumnAt + row), slot, blockSize);
            }
        }
    }

    public void Iterate()
    {
        if (routes == loaded)
        {
            UpdateLayers<NoMessages>();
        }
        else
        {
            UpdateLayers<OldMessages>();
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
                    sbyte* beliefs = slotsAt + row;
                    foreach (uint source in sources)
                    {
                        parity ^= At(beliefs + source);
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

    public void Decide(Span<byte> codeword)
    {
        (nint blockSize, nint last) = (size, lastRow);
        Span<byte> tail = codeword.Slice(LastColumn * size, size);
        fixed (sbyte* slotsAt = slots.Span)
        fixed (sbyte* lastColumnAt = lastColumn)
        fixed (byte* codewordAt = codeword)
        {
            int[] sources = routes.Deciding;
            for (int column = 0; column < sources.Length; column++)
            {
                sbyte* beliefs = slotsAt + sources[column];
                sbyte* block = column < LastColumn ? (sbyte*)codewordAt + column * blockSize : lastColumnAt;
                for (nint row = 0; row <= last; row += sizeof(T))
                {
                    Unsafe.WriteUnaligned(block + row, T.KeepWhereGreater(default, At(beliefs + row), T.Broadcast(1)));
                }
            }

            new ReadOnlySpan<byte>(lastColumnAt, size).CopyTo(tail);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void UpdateLayers<TMessages>()
        where TMessages : struct
    {
        fixed (sbyte* slotsAt = slots.Span)
        fixed (T* messagesAt = messages.Span)
        {
            sbyte* layerSlots = slotsAt + LdpcCode.Columns * stride;
            T* toBits = messagesAt;
            foreach (int[] sources in routes.Updating)
            {
                for (nint row = lastRow; row >= 0; row -= sizeof(T), toBits += sources.Length)
                {
                    UpdateChecks<TMessages>(slotsAt + row, sources, toBits, layerSlots + row);
                }

                layerSlots += sources.Length * stride;
            }
        }
    }

    // Between the two loops, the place of each message holds the check's input from that bit.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void UpdateChecks<TMessages>(sbyte* beliefs, int[] sources, T* toBits, sbyte* slot)
        where TMessages : struct
    {
        T weakest = T.Broadcast(CheckRule.MaxMessage),
            second = weakest,
            third = weakest;
        T signs = default;
        T* end = toBits;
        foreach (uint source in sources)
        {
            T value = At(beliefs + source);
            if (typeof(TMessages) == typeof(OldMessages))
            {
                // Adding 1 makes the saturated beliefs, 127, -128 and -127, the three lowest values.
                value = T.SubtractSaturate(value, T.KeepWhereGreater(value + T.Broadcast(1), T.Broadcast(-126), *end));
            }

            *end++ = value;
            T magnitude = T.Abs(value);
            third = T.MinUnsigned(third, T.MaxUnsigned(second, magnitude));
            second = T.MinUnsigned(second, T.MaxUnsigned(weakest, magnitude));
            weakest = T.MinUnsigned(weakest, magnitude);
            signs ^= value;
        }

        T toWeakest = CheckRule.Combine(second, third);
        T toOthers = T.NegateWhereNegative(signs, CheckRule.Combine(weakest, toWeakest));
        toWeakest = T.NegateWhereNegative(signs, toWeakest);
        for (nint blockSize = size, step = stride; toBits < end; toBits++, slot += step)
        {
            T value = *toBits;
            T message = T.NegateWhereNegative(value, T.SelectWhereEqual(T.Abs(value), weakest, toWeakest, toOthers));
            T belief = T.AddSaturate(value, message);
            *toBits = belief - value;
            StoreTwice(belief, slot, blockSize);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T At(sbyte* source) => Unsafe.ReadUnaligned<T>(source);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreTwice(T value, sbyte* destination, nint blockSize)
    {
        Unsafe.WriteUnaligned(destination, value);
        Unsafe.WriteUnaligned(destination + blockSize, value);
    }

    // The first iteration has no messages to take out of the beliefs.
    private readonly struct NoMessages;

    private readonly struct OldMessages;
}
