using Radio.Phy.Headers;
using Radio.Phy.Search;

namespace Radio.Phy.Formats;

/// <summary>VHT-SIG-A (802.11-2016, Table 21-12). It has the size and the CRC of HT-SIG.</summary>
internal readonly record struct VhtSignal
{
    public const int Symbols = 2;
    public const int Bits = HtSignal.Bits;

    // The two groups that mean one user: a frame for an access point, and any other.
    private const int ToAccessPoint = 0;
    private const int ToStation = 63;

    private static readonly SignalField WidthField = new(0, 2);
    private static readonly SignalField StbcFlag = new(3);
    private static readonly SignalField GroupField = new(4, 6);
    private static readonly SignalField FurtherStreamsField = new(10, 3);
    private static readonly SignalField ShortGuardFlag = new(24);
    private static readonly SignalField OneSymbolLessFlag = new(25);
    private static readonly SignalField LdpcFlag = new(26);
    private static readonly SignalField ExtraSymbolFlag = new(27);
    private static readonly SignalField McsField = new(28, 4);
    private static readonly int[] ReservedOnes = [2, 23, 33];

    /// <summary>0 to 3 for 20 to 160 MHz.</summary>
    public int Width { get; init; }

    public bool Stbc { get; init; }

    public int Group { get; init; }

    public int FurtherStreams { get; init; }

    public bool ShortGuard { get; init; }

    /// <summary>The time that L-SIG announces would hold one more symbol with the short guard than is sent.</summary>
    public bool OneSymbolLess { get; init; }

    public bool Ldpc { get; init; }

    public bool ExtraSymbol { get; init; }

    public int Mcs { get; init; }

    /// <summary>The kind of frame, if it is one that is not decoded.</summary>
    public HeaderOutcome? Unsupported =>
        this switch
        {
            { Group: not (ToAccessPoint or ToStation) } => HeaderOutcome.VhtMultiUser,
            { Stbc: true } or { FurtherStreams: > 0 } => HeaderOutcome.VhtMultiStream,
            _ when Width >= VhtLayouts.All.Length => HeaderOutcome.VhtOtherWidth,
            _ => null,
        };

    public static VhtSignal Of(in FieldHeader field) =>
        new()
        {
            Width = Array.IndexOf(VhtLayouts.All, field.Mode.Layout),
            Group = ToStation,
            ShortGuard = field.Mode.ShortGuard,
            OneSymbolLess = field.Mode.ShortGuard && field.Symbols % 10 == 9,
            Ldpc = field.Mode.Ldpc,
            ExtraSymbol = field.ExtraSegment,
            Mcs = VhtFormat.Instance.Mcs(field.Mode.Spec),
        };

    public static VhtSignal Read(ReadOnlySpan<byte> bits) =>
        new()
        {
            Width = WidthField.Read(bits),
            Stbc = StbcFlag.IsSet(bits),
            Group = GroupField.Read(bits),
            FurtherStreams = FurtherStreamsField.Read(bits),
            ShortGuard = ShortGuardFlag.IsSet(bits),
            OneSymbolLess = OneSymbolLessFlag.IsSet(bits),
            Ldpc = LdpcFlag.IsSet(bits),
            ExtraSymbol = ExtraSymbolFlag.IsSet(bits),
            Mcs = McsField.Read(bits),
        };

    public void Write(Span<byte> bits)
    {
        bits.Clear();
        WidthField.Write(Width, bits);
        StbcFlag.Write(Stbc, bits);
        GroupField.Write(Group, bits);
        FurtherStreamsField.Write(FurtherStreams, bits);
        ShortGuardFlag.Write(ShortGuard, bits);
        OneSymbolLessFlag.Write(OneSymbolLess, bits);
        LdpcFlag.Write(Ldpc, bits);
        ExtraSymbolFlag.Write(ExtraSymbol, bits);
        McsField.Write(Mcs, bits);
        foreach (int reserved in ReservedOnes)
        {
            bits[reserved] = 1;
        }

        HtSignal.WriteCrc(bits);
    }
}
