using System.Buffers.Binary;

namespace Radio.Files.Capture;

/// <summary>An 802.11n frame's modulation and coding, as radiotap's MCS field gives it.</summary>
internal readonly record struct HtFacts(int Mcs, bool Wide, bool ShortGuard, bool Ldpc)
{
    public static HtFacts Read(ReadOnlySpan<byte> field) =>
        new(field[2], (field[1] & 0x03) == 1, (field[1] & 0x04) != 0, (field[1] & 0x10) != 0);

    public void Write(Span<byte> field)
    {
        // Wireshark shows no rate unless the width, index, guard interval, format and code are all marked as known.
        field[0] = 0x1F;
        field[1] = (byte)((Wide ? 0x01 : 0) | (ShortGuard ? 0x04 : 0) | (Ldpc ? 0x10 : 0));
        field[2] = (byte)Mcs;
    }
}

/// <summary>The same of an 802.11ac frame's first user, as the VHT field gives it.</summary>
internal readonly record struct VhtFacts(int Mcs, int WidthMhz, bool ShortGuard, bool Ldpc, int Streams = 1)
{
    private const byte StbcGuardAndWidthKnown = 0x45;
    private const byte ShortGuardFlag = 0x04;

    // By their codes. After each whole channel come its halves, quarters and eighths, for frames that fill only a part.
    private static ReadOnlySpan<byte> Widths =>
        [20, 40, 20, 20, 80, 40, 40, 20, 20, 20, 20, 160, 80, 80, 40, 40, 40, 40, 20, 20, 20, 20, 20, 20, 20, 20];

    public static VhtFacts Read(ReadOnlySpan<byte> field) =>
        new(
            Mcs: field[4] >> 4,
            WidthMhz: field[3] < Widths.Length ? Widths[field[3]] : 0,
            ShortGuard: (field[2] & ShortGuardFlag) != 0,
            Ldpc: (field[8] & 1) != 0,
            Streams: field[4] & 0xF
        );

    public void Write(Span<byte> field)
    {
        field[0] = StbcGuardAndWidthKnown;
        field[2] = ShortGuard ? ShortGuardFlag : default;
        field[3] = (byte)Widths.IndexOf((byte)WidthMhz);
        field[4] = (byte)((Mcs << 4) | Streams);
        field[8] = (byte)(Ldpc ? 1 : 0);
    }
}

/// <summary>The same of an 802.11ax frame, as the six words of the HE field give it. It is written for one user at 20 MHz.</summary>
/// <param name="Mcs">0 to 11.</param>
/// <param name="GuardNs">800, 1600 or 3200.</param>
/// <param name="TrainingSize">1, 2 or 4; 0 if it is unknown.</param>
/// <param name="Ldpc">Otherwise the convolutional code.</param>
/// <param name="Streams">Space-time streams; 0 if they are unknown.</param>
internal readonly record struct HeFacts(int Mcs, int GuardNs, int TrainingSize, bool Ldpc, int Streams = 1)
{
    private const int McsDcmCodeStbcWidthAndDopplerKnown = 0xC2E0;
    private const int GuardAndTrainingCountKnown = 0x0006;
    private const int LdpcFlag = 0x2000;
    private const int ShortestGuardNs = 800;

    public static HeFacts Read(ReadOnlySpan<byte> field)
    {
        int coding = BinaryPrimitives.ReadUInt16LittleEndian(field[4..]);
        return new(
            Mcs: (coding >> 8) & 0xF,
            GuardNs: ShortestGuardNs << ((field[8] >> 4) & 3),
            TrainingSize: (1 << (field[8] >> 6)) / 2,
            Ldpc: (coding & LdpcFlag) != 0,
            Streams: field[10] & 0xF
        );
    }

    public void Write(Span<byte> field)
    {
        BinaryPrimitives.WriteUInt16LittleEndian(field, McsDcmCodeStbcWidthAndDopplerKnown);
        BinaryPrimitives.WriteUInt16LittleEndian(field[2..], GuardAndTrainingCountKnown);
        BinaryPrimitives.WriteUInt16LittleEndian(field[4..], (ushort)((Mcs << 8) | (Ldpc ? LdpcFlag : 0)));
        field[8] = (byte)((int.Log2(GuardNs / ShortestGuardNs) << 4) | (int.Log2(2 * TrainingSize) << 6));
        field[10] = (byte)Streams;
    }
}
