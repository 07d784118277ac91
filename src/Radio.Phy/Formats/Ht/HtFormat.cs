using Radio.Coding;
using Radio.Pas;
using Radio.Phy.Headers;
using Radio.Phy.Ofdm;
using Radio.Phy.Search;

namespace Radio.Phy.Formats;

/// <summary>802.11n in its mixed format, with one stream (802.11-2020, clause 19).</summary>
internal sealed class HtFormat : StandardFormat
{
    // After L-SIG: HT-SIG, HT-STF and HT-LTF.
    private const int FewestSymbols = HtSignal.Symbols + 2;

    /// <summary>Table 19-27: MCS 0 to 7.</summary>
    public static readonly (int, CodeRate)[] Rates =
    [
        (1, CodeRate.Half),
        (2, CodeRate.Half),
        (2, CodeRate.ThreeQuarters),
        (4, CodeRate.Half),
        (4, CodeRate.ThreeQuarters),
        (6, CodeRate.TwoThirds),
        (6, CodeRate.ThreeQuarters),
        (6, CodeRate.FiveSixths),
    ];

    private static readonly ModeKey GuardKey = ModeKey.Choice(
        "gi",
        [("long", Timing.Guard), ("short", Timing.ShortGuard)],
        spec => spec.Guard,
        (spec, guard) => spec with { Guard = guard }
    );

    // By width, code, guard and MCS.
    private readonly Mode?[,,,] signalled = new Mode?[2, 2, 2, Rates.Length];

    private HtFormat()
        : base(Rates) { }

    public static HtFormat Instance { get; } = new();

    public override IReadOnlyList<Layout> Layouts { get; } = [HtLayout.Ht20, HtLayout.Ht40];

    public override IReadOnlyList<ModeKey> Keys { get; } = [ModeKey.Code, GuardKey, .. ShapingKeys.Common];

    public override int MaxAggregateLength => ushort.MaxValue;

    public override string BaseName(in ModeSpec spec) => $"{spec.Layout}-mcs{Mcs(spec)}";

    public override IEnumerable<ModeSpec> WarmUpModes(double bandwidth) =>
        Layouts
            .Where(layout => layout.ChannelWidths.Contains(bandwidth))
            .Select(layout => BaseMode(layout, RateCount - 1) with { Ldpc = true });

    public override CaptureFacts Describe(Mode mode) => new(null, Mcs(mode.Spec));

    public override FieldHeader Plan(Mode mode, int length, int scramblerState)
    {
        int symbols = mode.Ldpc ? HtLdpcField.Symbols(mode, length) : ConvolutionalField.Symbols(mode, length);
        return new(mode, length, symbols, scramblerState);
    }

    public override FrameGeometry Geometry(in FieldHeader field, int widthFactor) =>
        FrameGeometry.InOrder(field, widthFactor, HtSignal.Symbols, shortTrainingSymbols: 1);

    public override IFieldCodec CreateCodec(Mode mode, Workspace work) =>
        mode.Ldpc ? new HtLdpcField(mode, work) : new ConvolutionalField(mode, work);

    public override void WritePreamble(
        PreambleWriter writer,
        in FieldHeader field,
        in FrameGeometry geometry,
        Span<Iq> frame
    )
    {
        Span<byte> bits = stackalloc byte[HtSignal.Bits];
        HtSignal.Of(field).Write(bits);
        writer.WriteLegacyFields(LegacySignal.Covering(geometry.SymbolsAfterLegacySignal), frame);
        writer.WriteSignal(bits, SignalCodec.Quadrature, firstSymbol: 1, frame);
        writer.WriteShortTraining(symbol: 1 + HtSignal.Symbols, frame);
        field.Mode.Layout.WriteTraining(field.Mode, frame[geometry.TrainingStart..]);
    }

    // Both symbols of HT-SIG lie on the Q axis.
    public override HeaderOutcome? ReadHeader(in SignalFields signal)
    {
        if (signal.AnnouncedSymbols < FewestSymbols)
        {
            return null;
        }

        if (!signal.TryRead(first: 1, HtSignal.Symbols))
        {
            return HeaderOutcome.Incomplete;
        }

        if (!signal.IsRotated(1) || !signal.IsRotated(0))
        {
            return null;
        }

        Span<byte> bits = stackalloc byte[HtSignal.Bits];
        signal.Decode(bits, firstRotated: 0);
        if (!HtSignal.CrcHolds(bits))
        {
            return HeaderOutcome.Bad;
        }

        HtSignal header = HtSignal.Read(bits);
        if (header.HasSeveralStreams)
        {
            return HeaderOutcome.MultiStream;
        }

        if (header.Mcs >= RateCount || header.Length == 0)
        {
            return HeaderOutcome.OtherUnsupported;
        }

        signal.Learn(bits, SignalCodec.Quadrature);
        FieldHeader field = Plan(ModeOf(header), header.Length, scramblerState: 0) with
        {
            Aggregate = header.Aggregate,
        };
        FrameGeometry geometry = Geometry(field, signal.WidthFactor);
        int furtherTraining = header.ExtensionTrainingSymbols * Timing.Symbol * signal.WidthFactor;
        return signal.Accept(field, geometry with { DataStart = geometry.DataStart + furtherTraining });
    }

    private Mode ModeOf(in HtSignal header)
    {
        int width = header.Wide ? 1 : 0;
        ref Mode? mode = ref signalled[width, header.Ldpc ? 1 : 0, header.ShortGuard ? 1 : 0, header.Mcs];
        int guard = header.ShortGuard ? Timing.ShortGuard : Timing.Guard;
        return mode ??= Mode.Of(BaseMode(Layouts[width], header.Mcs) with { Ldpc = header.Ldpc, Guard = guard });
    }
}
