using System.Buffers.Binary;
using Radio.Pas;

namespace Radio.Phy;

/// <summary>The signal field of a pas frame, one bit a byte: one <see cref="ModeBlock"/>, or two with a given composition.</summary>
internal static class PasSignal
{
    public const int BlockBits = ModeBlock.Bits;

    /// <summary>Each block and its six tail bits fill this many BPSK symbols at rate 1/2.</summary>
    public const int SymbolsPerBlock = 4;

    // Signal symbols are not scrambled, and a run of zeros would make one an impulse with a 16 dB peak. Of 300 random masks,
    // this one gave the lowest peaks over a spread of modes and lengths: 7.2 dB on average.
    private static readonly UInt128 Mask = new(0x137CB39, 0xE728A9AA747D5E23);

    public static int BlockCount(Mode mode) => mode.Spec.Composition is null ? 1 : 2;

    public static void Write(in FieldHeader header, Span<byte> bits)
    {
        (UInt128 first, UInt128? second) = ModeBlock.Write(header.Mode, header.Length, header.ScramblerState);
        Unpack(first, bits[..BlockBits]);
        if (second is UInt128 counts)
        {
            Unpack(counts, bits.Slice(BlockBits, BlockBits));
        }
    }

    /// <summary>0 if the first block fails its CRC: the frame is then an ordinary one at 6 Mbit/s.</summary>
    public static int BlockCountFromFirst(ReadOnlySpan<byte> bits)
    {
        UInt128 first = Pack(bits[..BlockBits]);
        return !ModeBlock.IsIntact(first) ? 0
            : ModeBlock.HasSecond(first) ? 2
            : 1;
    }

    /// <summary>False for a damaged block, an unknown version, or a mode or a frame that is past the limits.</summary>
    public static bool TryRead(ReadOnlySpan<byte> bits, out FieldHeader header)
    {
        header = default;
        UInt128 second = bits.Length >= 2 * BlockBits ? Pack(bits.Slice(BlockBits, BlockBits)) : 0;
        if (
            ModeBlock.Read(Pack(bits[..BlockBits]), second)
            is not
            ({ Format: FrameFormat.Pas } mode, int length, int state)
        )
        {
            return false;
        }

        header = new(mode, length, FieldSizes.Symbols(mode, length), state);
        return header.Symbols <= FieldSizes.MaxSymbols(mode);
    }

    private static void Unpack(UInt128 block, Span<byte> bits)
    {
        Span<byte> packed = stackalloc byte[32];
        BinaryPrimitives.WriteUInt128LittleEndian(packed, block ^ Mask);
        PackedBits.Unpack(packed, 0, bits);
    }

    private static UInt128 Pack(ReadOnlySpan<byte> bits)
    {
        Span<byte> packed = stackalloc byte[32];
        PackedBits.Pack(bits, packed, 0);
        return BinaryPrimitives.ReadUInt128LittleEndian(packed) ^ Mask;
    }
}
