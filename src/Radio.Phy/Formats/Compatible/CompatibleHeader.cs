using System.Buffers.Binary;

namespace Radio.Phy.Formats;

/// <summary>
/// The unshaped start of a compatible frame's PSDU: a MAC header, LLC/SNAP, and the <see cref="ModeBlock"/> that
/// describes the rest.
/// </summary>
/// <param name="Mode">The compatible shaped mode.</param>
/// <param name="Length">Bytes of the PSDU that the frame carries.</param>
/// <param name="ScramblerState">The state that the transmitter's scrambler must start from.</param>
internal readonly record struct CompatibleHeader(Mode Mode, int Length, int ScramblerState)
{
    public const int Size = 44;

    private const int BlockBytes = 12;
    private const int TransmitterAt = 10;
    private const int AddressBytes = 6;

    // Locally administered, and "RADIO" in ASCII.
    private const string Address = "02524144494F";

    // A data frame to the broadcast address with sequence number 0; then LLC/SNAP with IEEE 802's first experimental
    // EtherType.
    private static readonly byte[] Prefix = Convert.FromHexString(
        "08000000" + "FFFFFFFFFFFF" + Address + Address + "0000" + "AAAA03000000" + "88B5"
    );

    /// <summary>
    /// Whether the PSDU names the transmitter of compatible frames. Either copy of the address will do, since the PSDU
    /// may hold errors.
    /// </summary>
    public static bool IsMarked(ReadOnlySpan<byte> psdu)
    {
        ReadOnlySpan<byte> address = Prefix.AsSpan(TransmitterAt, AddressBytes);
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
        ModeBlock? read = ModeBlock.Read(BinaryPrimitives.ReadUInt128LittleEndian(block));
        return read is { Spec.IsCompatible: true } descriptor && Mode.TryCreate(descriptor.Spec) is Mode mode
            ? new(mode, descriptor.Length, descriptor.ScramblerState)
            : null;
    }

    public void Write(Span<byte> psdu)
    {
        Span<byte> block = stackalloc byte[16];
        BinaryPrimitives.WriteUInt128LittleEndian(block, new ModeBlock(Mode.Spec, Length, ScramblerState).First);
        Prefix.CopyTo(psdu);
        block[..BlockBytes].CopyTo(psdu[Prefix.Length..]);
    }
}
