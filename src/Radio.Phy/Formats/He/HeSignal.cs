using Radio.Phy.Headers;
using Radio.Phy.Ofdm;
using Radio.Phy.Search;

namespace Radio.Phy.Formats;

/// <summary>HE-SIG-A of a frame for one user (802.11ax-2021, Table 27-18).</summary>
internal readonly record struct HeSignal
{
    public const int Symbols = 2;
    public const int Bits = Symbols * SignalCodec.WidePointsPerSymbol / 2;

    // No time is reserved after the frame.
    private const int NoTxop = 127;

    private static readonly SignalField SingleUserFlag = new(0);
    private static readonly SignalField McsField = new(3, 4);
    private static readonly SignalField DcmFlag = new(7);
    private static readonly SignalField ColourField = new(8, 6);
    private static readonly SignalField WidthField = new(19, 2);
    private static readonly SignalField TimingField = new(21, 2);
    private static readonly SignalField FurtherStreamsField = new(23, 3);
    private static readonly SignalField TxopField = new(26, 7);
    private static readonly SignalField LdpcFlag = new(33);
    private static readonly SignalField ExtraSegmentFlag = new(34);
    private static readonly SignalField StbcFlag = new(35);
    private static readonly SignalField LastSegmentsField = new(37, 2);
    private static readonly SignalField OneSymbolLessFlag = new(39);
    private static readonly SignalField DopplerFlag = new(41);
    private static readonly SignalField CrcField = new(42, 4);
    private static readonly int[] ReservedOnes = [14, 40];

    // By their codes. The last with both the DCM and the STBC flag means neither, and the shortest guard.
    private static readonly (int TrainingSize, int Guard)[] Timings =
    [
        (1, Timing.Guard),
        (2, Timing.Guard),
        (2, 2 * Timing.Guard),
        (HeLayout.FullTraining, HeLayout.LongestGuard),
    ];
    private static readonly (int TrainingSize, int Guard) EscapedTiming = (HeLayout.FullTraining, Timing.Guard);

    public bool TriggerBased { get; init; }

    public int Mcs { get; init; }

    public bool Dcm { get; init; }

    /// <summary>Tells neighbouring networks apart. No station ignores a frame of colour 0.</summary>
    public int Colour { get; init; }

    /// <summary>0 to 3 for 20 to 160 MHz.</summary>
    public int Width { get; init; }

    public int TrainingSize { get; init; }

    public int Guard { get; init; }

    public int FurtherStreams { get; init; }

    public bool Ldpc { get; init; }

    public bool ExtraSegment { get; init; }

    public bool Stbc { get; init; }

    /// <summary>The segments of the last symbol that carry coded bits, 1 to 4: the pre-FEC padding factor.</summary>
    public int LastSegments { get; init; }

    /// <summary>The packet extension is so long that L-SIG's time would hold one more symbol than is sent.</summary>
    public bool OneSymbolLess { get; init; }

    public bool Doppler { get; init; }

    /// <summary>The kind of frame, if it is one that is not decoded.</summary>
    public HeaderOutcome? Unsupported =>
        this switch
        {
            { TriggerBased: true } => HeaderOutcome.HeTriggerBased,
            { Width: > 0 } => HeaderOutcome.HeOtherWidth,
            { Doppler: true } => HeaderOutcome.HeMidambles,
            { Stbc: true } or { FurtherStreams: > 0 } => HeaderOutcome.HeMultiStream,
            { Dcm: true } => HeaderOutcome.HeDualCarrier,
            _ => null,
        };

    public static bool CanName(int trainingSize, int guard) =>
        Timings.Contains((trainingSize, guard)) || (trainingSize, guard) == EscapedTiming;

    public static HeSignal Of(in FieldHeader field, in FrameGeometry geometry)
    {
        Mode mode = field.Mode;
        int announcedEnd = Timing.LegacyPreamble + geometry.SymbolsAfterLegacySignal * Timing.Symbol;
        int segments = HeFormat.Instance.SegmentsOf(mode).Sent(field);
        return new()
        {
            Mcs = HeFormat.Instance.Mcs(mode.Spec),
            TrainingSize = HeLayout.TrainingSize(mode.Spec),
            Guard = mode.Guard,
            Ldpc = mode.Ldpc,
            ExtraSegment = field.ExtraSegment,
            LastSegments = segments - (field.Symbols - 1) * HeFormat.SegmentsPerSymbol,
            OneSymbolLess = announcedEnd - geometry.DataEnd >= geometry.SymbolLength,
        };
    }

    /// <summary>Also true of a good HE-SIG-A of the other kinds of frame.</summary>
    public static bool CrcHolds(ReadOnlySpan<byte> bits) => Crc(bits) == CrcField.Read(bits);

    public static HeSignal Read(ReadOnlySpan<byte> bits)
    {
        int timing = TimingField.Read(bits);
        bool escaped = DcmFlag.IsSet(bits) && StbcFlag.IsSet(bits) && timing == Timings.Length - 1;
        (int trainingSize, int guard) = escaped ? EscapedTiming : Timings[timing];
        return new()
        {
            TriggerBased = !SingleUserFlag.IsSet(bits),
            Mcs = McsField.Read(bits),
            Dcm = DcmFlag.IsSet(bits) && !escaped,
            Colour = ColourField.Read(bits),
            Width = WidthField.Read(bits),
            TrainingSize = trainingSize,
            Guard = guard,
            FurtherStreams = FurtherStreamsField.Read(bits),
            Ldpc = LdpcFlag.IsSet(bits),
            ExtraSegment = LdpcFlag.IsSet(bits) && ExtraSegmentFlag.IsSet(bits),
            Stbc = StbcFlag.IsSet(bits) && !escaped,
            LastSegments = LastSegmentsField.IsSet(bits) ? LastSegmentsField.Read(bits) : HeFormat.SegmentsPerSymbol,
            OneSymbolLess = OneSymbolLessFlag.IsSet(bits),
            Doppler = DopplerFlag.IsSet(bits),
        };
    }

    public void Write(Span<byte> bits)
    {
        bool escaped = (TrainingSize, Guard) == EscapedTiming;
        bits.Clear();
        SingleUserFlag.Write(!TriggerBased, bits);
        McsField.Write(Mcs, bits);
        DcmFlag.Write(Dcm || escaped, bits);
        ColourField.Write(Colour, bits);
        WidthField.Write(Width, bits);
        TimingField.Write(escaped ? Timings.Length - 1 : Array.IndexOf(Timings, (TrainingSize, Guard)), bits);
        FurtherStreamsField.Write(FurtherStreams, bits);
        TxopField.Write(NoTxop, bits);
        LdpcFlag.Write(Ldpc, bits);
        ExtraSegmentFlag.Write(ExtraSegment || !Ldpc, bits);
        StbcFlag.Write(Stbc || escaped, bits);
        LastSegmentsField.Write(LastSegments, bits);
        OneSymbolLessFlag.Write(OneSymbolLess, bits);
        DopplerFlag.Write(Doppler, bits);
        foreach (int reserved in ReservedOnes)
        {
            bits[reserved] = 1;
        }

        CrcField.Write(Crc(bits), bits);
    }

    // The first half of HT-SIG's check sum.
    private static int Crc(ReadOnlySpan<byte> bits) => SignalBits.Crc8(bits[..CrcField.First]) & 0xF;
}
