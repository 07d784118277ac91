using System.Buffers.Binary;
using Radio.Pas;
using Radio.Phy.Headers;
using Radio.Shaping;

namespace Radio.Phy.Formats;

/// <summary>The signal field of a pas frame, one bit a byte: the blocks of a <see cref="ModeBlock"/>, masked.</summary>
internal static class PasSignal
{
    public const int BlockBits = SignalBlock.Bits;
    public const int BlockBitsWithTail = SymbolsPerBlock * SignalBits.PerSymbol;
    public const int MostBlocks = ModeBlock.MostBlocks;

    /// <summary>Each block and its six tail bits fill this many BPSK symbols at rate 1/2.</summary>
    public const int SymbolsPerBlock = 4;

    // Signal symbols are not scrambled, and a run of zeros would make one an impulse with a 16 dB peak. Of 300 random
    // masks, this one gave the lowest peaks over a spread of modes and lengths: 7.2 dB on average.
    private static readonly UInt128 Mask = new(0x137CB39, 0xE728A9AA747D5E23);

    public static int BlockCount(Mode mode) => ModeBlock.BlockCount(mode.Spec);

    public static void Write(in FieldHeader header, Span<byte> bits)
    {
        if (header.Mode.Spec.Load is not null)
        {
            Unpack(LoadBlock.Write(header), bits[..BlockBits]);
            return;
        }

        Span<UInt128> blocks = stackalloc UInt128[BlockCount(header.Mode)];
        new ModeBlock(header.Mode.Spec, header.Length, header.ScramblerState).Write(blocks);
        for (int block = 0; block < blocks.Length; block++)
        {
            Unpack(blocks[block], bits.Slice(block * BlockBits, BlockBits));
        }
    }

    /// <summary>0 if the first block fails its CRC: the frame is then an ordinary one at 6 Mbit/s.</summary>
    public static int BlockCountFromFirst(ReadOnlySpan<byte> bits)
    {
        UInt128 first = Pack(bits[..BlockBits]);
        if (!SignalBlock.IsIntact(first))
        {
            return 0;
        }

        return ModeBlock.BlockCount(first);
    }

    /// <summary>
    /// Whether an intact first block is one that only a later release can read. Its length cannot be checked against
    /// L-SIG, so an ordinary frame that passed the CRC by chance is told by its SERVICE field: 16 scrambled zeros.
    /// </summary>
    public static bool IsOfLaterRelease(ReadOnlySpan<byte> bits)
    {
        bool service = true;
        for (int i = 7; i < FieldSizes.ServiceBits; i++)
        {
            service &= bits[i] == (bits[i - 7] ^ bits[i - 4]);
        }

        return !service && ModeBlock.IsOfLaterRelease(Pack(bits[..BlockBits]));
    }

    /// <summary>False for a damaged block, an unknown version, or a mode or a frame that is past the limits.</summary>
    public static bool TryRead(ReadOnlySpan<byte> bits, out FieldHeader header)
    {
        header = default;
        UInt128 first = Pack(bits[..BlockBits]);
        if (LoadBlock.Is(first) && SignalBlock.IsIntact(first) && LoadBlock.Read(first) is FieldHeader adaptive)
        {
            header = adaptive;
            return FrameGeometry.Of(header).FitsLegacySignal;
        }

        return Read(bits) is ModeBlock block && TryPlan(block, out header);
    }

    /// <summary>
    /// Whether the field is sound but for a user's shaper that is not registered here. Airtime does not depend on the
    /// shaper, so <paramref name="sameAirtime"/> is the frame with a built-in one in its place.
    /// </summary>
    public static bool NamesMissingShaper(ReadOnlySpan<byte> bits, out FieldHeader sameAirtime)
    {
        sameAirtime = default;
        if (Read(bits) is not { Spec.Shaper: ShaperKind kind } block || ShaperRegistry.Find(kind) is not null)
        {
            return false;
        }

        ModeSpec standIn = block.Spec with { Shaper = ShaperKind.Ess, GivenBlockLength = 1 };
        return TryPlan(block with { Spec = standIn }, out sameAirtime);
    }

    private static ModeBlock? Read(ReadOnlySpan<byte> bits)
    {
        Span<UInt128> blocks = stackalloc UInt128[bits.Length / BlockBits];
        for (int block = 0; block < blocks.Length; block++)
        {
            blocks[block] = Pack(bits.Slice(block * BlockBits, BlockBits));
        }

        return ModeBlock.Read(blocks);
    }

    private static bool TryPlan(in ModeBlock block, out FieldHeader header)
    {
        header = default;
        if (block.Spec.IsCompatible || Mode.TryCreateUnbuilt(block.Spec) is not Mode mode)
        {
            return false;
        }

        header = mode.Format.Plan(mode, block.Length, block.ScramblerState);
        return FrameGeometry.Of(header).FitsLegacySignal;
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
