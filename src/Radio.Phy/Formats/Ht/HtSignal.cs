using Radio.Phy.Headers;

namespace Radio.Phy.Formats;

/// <summary>HT-SIG (802.11-2016, Table 19-11).</summary>
internal readonly record struct HtSignal(
    int Mcs,
    bool Wide,
    int Length,
    bool Aggregate,
    int Stbc,
    bool Ldpc,
    bool ShortGuard,
    int ExtensionStreams
)
{
    public const int Symbols = 2;
    public const int Bits = Symbols * SignalBits.PerSymbol;

    private const int CrcStart = 34;
    private const int CrcEnd = 42;

    // MCS 32 is the one index above 7 that has a single stream.
    public bool HasSeveralStreams => Stbc != 0 || (Mcs > 7 && Mcs != 32);

    /// <summary>Extra HT-LTFs between the first and the data (Table 19-14).</summary>
    public int ExtensionTrainingSymbols => ExtensionStreams == 3 ? 4 : ExtensionStreams;

    public static HtSignal Of(in FieldHeader field) =>
        new(
            Mcs: HtFormat.Instance.Mcs(field.Mode.Spec),
            Wide: field.Mode.Layout == HtLayout.Ht40,
            field.Length,
            field.Aggregate,
            Stbc: 0,
            field.Mode.Ldpc,
            field.Mode.ShortGuard,
            ExtensionStreams: 0
        );

    /// <summary>Also true of a good VHT-SIG-A, whose CRC lies in the same place.</summary>
    public static bool CrcHolds(ReadOnlySpan<byte> bits) =>
        SignalBits.Crc8(bits[..CrcStart]) == SignalBits.Read(bits[CrcStart..CrcEnd]);

    public static void WriteCrc(Span<byte> bits) =>
        SignalBits.Write(SignalBits.Crc8(bits[..CrcStart]), bits[CrcStart..CrcEnd]);

    public static HtSignal Read(ReadOnlySpan<byte> bits) =>
        new(
            Mcs: SignalBits.Read(bits[..7]),
            Wide: bits[7] != 0,
            Length: SignalBits.Read(bits[8..24]),
            Aggregate: bits[27] != 0,
            Stbc: SignalBits.Read(bits[28..30]),
            Ldpc: bits[30] != 0,
            ShortGuard: bits[31] != 0,
            ExtensionStreams: SignalBits.Read(bits[32..CrcStart])
        );

    public void Write(Span<byte> bits)
    {
        const int SmoothingNotSoundingReserved = 0b111;
        SignalBits.Write(Mcs | Flag(Wide, 7) | (Length << 8), bits[..24]);
        SignalBits.Write(
            SmoothingNotSoundingReserved
                | Flag(Aggregate, 3)
                | (Stbc << 4)
                | Flag(Ldpc, 6)
                | Flag(ShortGuard, 7)
                | (ExtensionStreams << 8),
            bits[24..Bits]
        );
        WriteCrc(bits);
    }

    private static int Flag(bool set, int position) => set ? 1 << position : 0;
}
