using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Radio.Pas;

/// <summary>
/// Bit strings packed eight to a byte, the earliest in bit 0. Everything here moves whole words, so a buffer needs 16
/// spare bytes after its last bit. A write keeps the bits before it and spoils those after it: strings are written from
/// left to right.
/// </summary>
internal static class PackedBits
{
    /// <summary>The most bits that one unaligned word is sure to hold.</summary>
    public const int Chunk = 56;

    public static int BytesFor(int bits) => (bits + 7) >> 3;

    /// <summary>At least <see cref="Chunk"/> bits from <paramref name="position"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Peek(ReadOnlySpan<byte> bits, int position) =>
        BinaryPrimitives.ReadUInt64LittleEndian(bits.Slice(position >> 3, 8)) >> (position & 7);

    /// <summary>Up to <see cref="Chunk"/> bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Read(ReadOnlySpan<byte> bits, int position, int count) =>
        Peek(bits, position) & ((1UL << count) - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong ReadWord(ReadOnlySpan<byte> bits, int position) =>
        Peek(bits, position) | ((ulong)bits[(position >> 3) + 8] << 1 << (63 - (position & 7)));

    /// <summary>So many bits as the limbs of one number, at the start of <paramref name="space"/>.</summary>
    public static Span<ulong> ReadLimbs(ReadOnlySpan<byte> bits, int position, int count, Span<ulong> space)
    {
        Span<ulong> limbs = space[..((count + 63) / 64)];
        for (int limb = 0; limb < limbs.Length; limb++)
        {
            limbs[limb] =
                ReadWord(bits, position + 64 * limb) & (ulong.MaxValue >> Math.Max(0, 64 * (limb + 1) - count));
        }

        return limbs;
    }

    /// <summary>Consecutive words. This needs a vector's size of spare bytes more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<ulong> ReadWords(ReadOnlySpan<byte> bits, int position)
    {
        Vector<ulong> low = Vector.AsVectorUInt64(new Vector<byte>(bits[(position >> 3)..]));
        Vector<ulong> high = Vector.AsVectorUInt64(new Vector<byte>(bits[((position >> 3) + 1)..]));
        return (low >>> (position & 7)) | (high << (8 - (position & 7)));
    }

    /// <summary>Writes the low <see cref="Chunk"/> bits of <paramref name="value"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Write(Span<byte> bits, int position, ulong value)
    {
        Span<byte> word = bits.Slice(position >> 3, 8);
        int shift = position & 7;
        BinaryPrimitives.WriteUInt64LittleEndian(word, (word[0] & ((1UL << shift) - 1)) | (value << shift));
    }

    public static void Copy(ReadOnlySpan<byte> source, int from, Span<byte> destination, int to, int count)
    {
        if (((from | to) & 7) == 0)
        {
            source.Slice(from >> 3, BytesFor(count)).CopyTo(destination[(to >> 3)..]);
            return;
        }

        Write(destination, to, Peek(source, from));
        for (int done = 8 - (to & 7); done < count; done += 64)
        {
            BinaryPrimitives.WriteUInt64LittleEndian(destination[((to + done) >> 3)..], ReadWord(source, from + done));
        }
    }

    /// <summary>Packs bits held one to a byte.</summary>
    public static void Pack(ReadOnlySpan<byte> unpacked, Span<byte> bits, int position)
    {
        if (Vector256.IsHardwareAccelerated && unpacked.Length >= 32)
        {
            PackVectors(unpacked, bits, position);
            return;
        }

        for (; unpacked.Length >= 32; unpacked = unpacked[32..], position += 32)
        {
            Write(
                bits,
                position,
                PackEight(unpacked)
                    | (PackEight(unpacked[8..]) << 8)
                    | (PackEight(unpacked[16..]) << 16)
                    | (PackEight(unpacked[24..]) << 24)
            );
        }

        ulong rest = 0;
        for (int i = 0; i < unpacked.Length; i++)
        {
            rest |= (ulong)unpacked[i] << i;
        }

        Write(bits, position, rest);
    }

    /// <summary>Fills <paramref name="unpacked"/> with one bit a byte.</summary>
    public static void Unpack(ReadOnlySpan<byte> bits, int position, Span<byte> unpacked)
    {
        if (Vector256.IsHardwareAccelerated && unpacked.Length >= 32)
        {
            UnpackVectors(bits, position, unpacked);
            return;
        }

        for (; unpacked.Length >= 8; unpacked = unpacked[8..], position += 8)
        {
            // Byte i keeps bit i of its copy, and the sum carries that bit to the byte's top.
            ulong copies = ((byte)Peek(bits, position) * 0x0101010101010101UL) & 0x8040201008040201;
            BinaryPrimitives.WriteUInt64LittleEndian(
                unpacked,
                ((copies + 0x7F7F7F7F7F7F7F7F) >> 7) & 0x0101010101010101
            );
        }

        for (int i = 0; i < unpacked.Length; i++)
        {
            unpacked[i] = (byte)Read(bits, position + i, 1);
        }
    }

    // At least 32 bits. The last vector overlaps the one before.
    private static void PackVectors(ReadOnlySpan<byte> unpacked, Span<byte> bits, int position)
    {
        ref byte from = ref MemoryMarshal.GetReference(unpacked);
        ref byte to = ref MemoryMarshal.GetReference(bits.Slice(position >> 3, (unpacked.Length >> 5 << 2) + 8));

        // The bits before the position ride along in a register, since reading them back would wait for each store.
        int shift = position & 7;
        ulong pending = to & ((1UL << shift) - 1);
        nuint last = (nuint)unpacked.Length - 32;
        for (nuint done = 0; done <= last; done += 32, pending >>= 32, to = ref Unsafe.Add(ref to, 4))
        {
            pending |= PackVector(ref from, done) << shift;
            Unsafe.WriteUnaligned(ref to, (uint)pending);
        }

        ulong rest = PackVector(ref from, last) >> (32 - (unpacked.Length & 31));
        Unsafe.WriteUnaligned(ref to, pending | (rest << shift));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong PackVector(ref byte unpacked, nuint offset) =>
        (Vector256.LoadUnsafe(ref unpacked, offset).AsUInt16() << 7).AsByte().ExtractMostSignificantBits();

    // At least 32 bits. The last vector overlaps the one before.
    private static void UnpackVectors(ReadOnlySpan<byte> bits, int position, Span<byte> unpacked)
    {
        int last = unpacked.Length - 32;
        ref byte from = ref MemoryMarshal.GetReference(bits.Slice(position >> 3, (last >> 3) + 8));
        ref byte to = ref MemoryMarshal.GetReference(unpacked);
        for (nuint done = 0; done < (nuint)last; done += 32, from = ref Unsafe.Add(ref from, 4))
        {
            UnpackVector(Unsafe.ReadUnaligned<ulong>(ref from) >> (position & 7)).StoreUnsafe(ref to, done);
        }

        UnpackVector(Peek(bits, position + last)).StoreUnsafe(ref to, (nuint)last);
    }

    // Each byte takes the byte that holds its bit, from its own half of the vector, and keeps that bit.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<byte> UnpackVector(ulong word)
    {
        Vector256<byte> copies = Vector256.Shuffle(
            Vector256.Create((uint)word).AsByte(),
            Vector256.Create(0, 0x0101010101010101, 0x1212121212121212, 0x1313131313131313).AsByte()
        );
        return Vector256.Min(copies & Vector256.Create(0x8040201008040201).AsByte(), Vector256<byte>.One);
    }

    // The product moves bit 0 of byte i to bit 56 + i.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong PackEight(ReadOnlySpan<byte> unpacked) =>
        (BinaryPrimitives.ReadUInt64LittleEndian(unpacked) * 0x0102040810204080) >> 56;
}
