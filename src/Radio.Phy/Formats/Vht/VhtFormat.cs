using Radio.Coding;
using Radio.Phy.Headers;
using Radio.Phy.Ofdm;
using Radio.Phy.Search;

namespace Radio.Phy.Formats;

/// <summary>802.11ac for one user with one stream, at 20, 40 and 80 MHz (802.11-2016, clause 21).</summary>
internal sealed class VhtFormat : AggregateFormat
{
    // L-SIG is symbol 0. VHT-SIG-A follows, then VHT-STF, VHT-LTF and VHT-SIG-B.
    private const int ShortTrainingSymbol = 1 + VhtSignal.Symbols;
    private const int SignalBSymbol = ShortTrainingSymbol + 2;

    // Training fields have no place in the sequence of pilot polarities.
    private const int SignalBPolarity = 1 + VhtSignal.Symbols;

    private VhtFormat()
        : base(rateCount: 10, segmentsPerSymbol: 1) { }

    public static VhtFormat Instance { get; } = new();

    public override IReadOnlyList<Layout> Layouts => VhtLayouts.All;

    public override IReadOnlyList<ModeKey> Keys => HtFormat.Instance.Keys;

    public override HeaderOutcome OtherWidth => HeaderOutcome.VhtOtherWidth;

    // Otherwise no compatible frame with 256-QAM would exist at 20 MHz.
    protected override bool LeavesDependentAmplitudesUnshaped => true;

    public override string? Objection(in ModeSpec spec) =>
        spec.Subcarriers * spec.BitsPerSubcarrier % spec.CodeRate.Denominator() != 0
            ? "The standard has no MCS 9 at 20 MHz with one stream: a symbol would hold no whole number of data bits."
            : base.Objection(spec);

    public override IEnumerable<ModeSpec> WarmUpModes(double bandwidth) =>
        from layout in Layouts
        where layout.Tones.Bandwidth == bandwidth
        from ldpc in (bool[])[false, true]
        select BaseMode(layout, mcs: 7) with
        {
            Ldpc = ldpc,
        };

    public override CaptureFacts Describe(Mode mode) => new() { VhtMcs = Mcs(mode.Spec) };

    // The second byte of SERVICE.
    public override void AddOwnBits(in FieldHeader field, Span<byte> input) => input[1] ^= VhtSignalB.Crc(field);

    public override FrameGeometry Geometry(in FieldHeader field, int widthFactor)
    {
        FrameGeometry geometry = FrameGeometry.InOrder(field, widthFactor, VhtSignal.Symbols, shortTrainingSymbols: 1);
        return geometry with
        {
            DataStart = geometry.DataStart + Timing.Symbol * widthFactor,
            FirstPolarity = SignalBPolarity + 1,
        };
    }

    public override void WritePreamble(
        PreambleWriter writer,
        in FieldHeader field,
        in FrameGeometry geometry,
        Span<Iq> frame
    )
    {
        Span<byte> bits = stackalloc byte[VhtSignal.Bits];
        VhtSignal.Of(field).Write(bits);
        writer.WriteLegacyFields(LegacySignal.Covering(geometry.SymbolsAfterLegacySignal), frame);
        writer.WriteSignal(bits, SignalCodec.InPhase, firstSymbol: 1, frame, firstRotated: 1);
        writer.WriteShortTraining(ShortTrainingSymbol, frame);
        field.Mode.Layout.WriteTraining(field.Mode, frame[geometry.TrainingStart..]);
        VhtSignalB.Write(writer, field, SignalBSymbol, SignalBPolarity, frame);
    }

    // Only the second symbol of VHT-SIG-A lies on the Q axis.
    public override HeaderOutcome? ReadHeader(in SignalFields signal)
    {
        if (signal.AnnouncedSymbols <= ShortTrainingSymbol)
        {
            return null;
        }

        if (!signal.TryRead(first: 1, VhtSignal.Symbols))
        {
            return HeaderOutcome.Incomplete;
        }

        if (!signal.IsRotated(1) || signal.IsRotated(0))
        {
            return null;
        }

        Span<byte> bits = stackalloc byte[VhtSignal.Bits];
        signal.Decode(bits, firstRotated: 1);
        if (!HtSignal.CrcHolds(bits))
        {
            return null;
        }

        VhtSignal header = VhtSignal.Read(bits);
        if (header.Unsupported is HeaderOutcome kind)
        {
            return kind;
        }

        if (FieldOf(header, signal.AnnouncedSymbols) is not { Length: > 0 } field)
        {
            return HeaderOutcome.VhtOther;
        }

        signal.Learn(bits, SignalCodec.InPhase, firstRotated: 1);
        return signal.Accept(field, FrameGeometry.Of(field));
    }

    private FieldHeader? FieldOf(in VhtSignal header, int announcedSymbols)
    {
        if (header.Mcs >= RateCount)
        {
            return null;
        }

        int guard = header.ShortGuard ? Timing.ShortGuard : Timing.Guard;
        ModeSpec spec = BaseMode(Layouts[header.Width], header.Mcs) with { Ldpc = header.Ldpc, Guard = guard };
        int symbols = (announcedSymbols - SignalBSymbol) * Timing.Symbol / (Timing.FftSize + guard);
        symbols -= header.ShortGuard && header.OneSymbolLess ? 1 : 0;
        return Mode.TryCreateUnbuilt(spec) is Mode mode
            ? SegmentsOf(mode).Signalled(symbols, header.Ldpc && header.ExtraSymbol)
            : null;
    }
}
