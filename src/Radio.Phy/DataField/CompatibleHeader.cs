using System.Buffers.Binary;

namespace Radio.Phy;

/// <summary>The unshaped start of a compatible frame's PSDU: a MAC header, LLC/SNAP, and the <see cref="ModeBlock"/> that describes the rest.</summary>
/// <param name="Mode">The compatible shaped mode.</param>
/// <param name="Length">Bytes of the PSDU that the frame carries.</param>
/// <param name="ScramblerState">The state that the transmitter's scrambler must start from.</param>
internal readonly record struct CompatibleHeader(Mode Mode, int Length, int ScramblerState)
{
    public const int Size = 44;

    private const int BlockBytes = 12;
    private const int TransmitterAt = 10;
    private const int AddressBytes = 6;

    // A broadcast data frame from a locally administered address, with IEEE 802's first experimental EtherType.
    private static ReadOnlySpan<byte> Prefix =>
        [
            0x08,
            0x00,
            0x00,
            0x00,
            0xFF,
            0xFF,
            0xFF,
            0xFF,
            0xFF,
            0xFF,
            0x02,
            0x52,
            0x41,
            0x44,
            0x49,
            0x4F,
            0x02,
            0x52,
            0x41,
            0x44,
            0x49,
            0x4F,
            0x00,
            0x00,
            0xAA,
            0xAA,
            0x03,
            0x00,
            0x00,
            0x00,
            0x88,
            0xB5,
        ];

    /// <summary>Whether the PSDU names the transmitter of compatible frames. Either copy of the address will do, since the PSDU may hold errors.</summary>
    public static bool IsMarked(ReadOnlySpan<byte> psdu)
    {
        ReadOnlySpan<byte> address = Prefix.Slice(TransmitterAt, AddressBytes);
        return psdu.Length >= Size
            && (
                psdu[TransmitterAt..].StartsWith(address) || psdu[(TransmitterAt + AddressBytes)..].StartsWith(address)
            );
    }

    /// <summary>Null for any other frame, or a damaged descriptor.</summary>
    public static CompatibleHeader? Read(ReadOnlySpan<byte> psdu)
    {
        if (!IsMarked(psdu))
        {
            return null;
        }

        Span<byte> block = stackalloc byte[16];
        psdu.Slice(Prefix.Length, BlockBytes).CopyTo(block);
        return
            ModeBlock.Read(BinaryPrimitives.ReadUInt128LittleEndian(block), 0)
                is ({ IsCompatible: true } mode, int length, int state)
            ? new(mode, length, state)
            : null;
    }

    public void Write(Span<byte> psdu)
    {
        Span<byte> block = stackalloc byte[16];
        BinaryPrimitives.WriteUInt128LittleEndian(block, ModeBlock.Write(Mode, Length, ScramblerState).First);
        Prefix.CopyTo(psdu);
        block[..BlockBytes].CopyTo(psdu[Prefix.Length..]);
    }
}
