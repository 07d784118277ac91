using Radio.Pas;
using Radio.Phy.Headers;
using Radio.Phy.Ofdm;
using Radio.Phy.Search;

namespace Radio.Phy.Formats;

/// <summary>802.11ax for one user with one stream, at 20 MHz (802.11ax-2021, clause 27).</summary>
internal sealed class HeFormat : AggregateFormat
{
    public const int SegmentsPerSymbol = 4;

    // 1024-QAM exists only with LDPC.
    private const int MostConvolutionalBits = 8;

    private static readonly ModeKey TrainingKey = new(
        "ltf",
        (spec, typed) => spec with { GivenTrainingSize = ModeKey.Choose("ltf", typed, [("1", 1), ("2", 2), ("4", 4)]) },
        spec =>
            HeLayout.TrainingSize(spec) == HeLayout.UsualTrainingSize(spec.Guard) ? null : $"{spec.GivenTrainingSize}"
    );

    private static readonly ModeKey ExtensionKey = ModeKey.Choice(
        "pe",
        [.. Enumerable.Range(0, 5).Select(symbols => ($"{4 * symbols}", symbols * Timing.Symbol))],
        spec => spec.Extension,
        (spec, samples) => spec with { Extension = samples }
    );

    private HeFormat()
        : base(rateCount: 12, SegmentsPerSymbol) { }

    public static HeFormat Instance { get; } = new();

    public override IReadOnlyList<Layout> Layouts { get; } = [HeLayout.Instance];

    public override IReadOnlyList<ModeKey> Keys { get; } = [ModeKey.Code, HeLayout.GuardKey, TrainingKey, ExtensionKey];

    public override HeaderOutcome OtherWidth => HeaderOutcome.HeOtherWidth;

    public override ModeSpec BaseOf(in ModeSpec spec) =>
        base.BaseOf(spec) with
        {
            Ldpc = spec.BitsPerSubcarrier > MostConvolutionalBits,
        };

    public override string? Objection(in ModeSpec spec) =>
        spec switch
        {
            { Ldpc: false, BitsPerSubcarrier: > MostConvolutionalBits } => "The standard has 1024-QAM only with LDPC.",
            _ when !HeSignal.CanName(HeLayout.TrainingSize(spec), spec.Guard) =>
                "The standard has ltf=1 with gi=0.8, ltf=2 with 0.8 or 1.6, and ltf=4 with 0.8 or 3.2.",
            _ => base.Objection(spec),
        };

    public override IEnumerable<ModeSpec> OtherCodes(ModeSpec spec) => [spec with { Ldpc = true }];

    public override ModeSpec LastResort(in ModeSpec spec) =>
        spec with
        {
            GivenTrainingSize = 0,
            Ldpc = spec.Ldpc || BaseOf(spec).Ldpc,
        };

    // Each size of training has its own tables.
    public override IEnumerable<ModeSpec> WarmUpModes(double bandwidth) =>
        from size in (int[])[1, 2, HeLayout.FullTraining]
        where bandwidth >= HeLayout.Instance.Tones.Bandwidth
        select BaseMode(HeLayout.Instance, mcs: 7) with
        {
            Ldpc = size > 1,
            GivenTrainingSize = size,
        };

    public override CaptureFacts Describe(Mode mode) =>
        new() { He = (Mcs(mode.Spec), HeLayout.TrainingSize(mode.Spec)) };

    public override FieldHeader Plan(Mode mode, int length, int scramblerState) =>
        base.Plan(mode, length, scramblerState) with
        {
            Extension = mode.Spec.Extension,
        };

    public override FrameGeometry Geometry(in FieldHeader field, int widthFactor) =>
        FrameGeometry.InOrder(field, widthFactor, HePreamble.SignalSymbols, shortTrainingSymbols: 1) with
        {
            Extension = field.Extension * widthFactor,
        };

    // The few bits after the PSDU may be anything. They alternate, as in the frames that ours are compared with.
    public override void AddOwnBits(in FieldHeader field, Span<byte> input) =>
        input[FieldSizes.ServiceBits / 8 + field.Length] ^= 0b1010_1010;

    public override IFieldCodec CreateCodec(Mode mode, Workspace work) =>
        new HePaddedField(mode, base.CreateCodec(mode, work));

    public override void WritePreamble(
        PreambleWriter writer,
        in FieldHeader field,
        in FrameGeometry geometry,
        Span<Iq> frame
    )
    {
        LegacySignal legacy = HePreamble.Covering(geometry.SymbolsAfterLegacySignal);
        HePreamble.Write(writer, legacy, HeSignal.Of(field, geometry), frame);
        field.Mode.Layout.WriteTraining(field.Mode, frame[geometry.TrainingStart..]);
    }

    // L-SIG is sent twice, and its length is no multiple of 3.
    public override HeaderOutcome? ReadHeader(in SignalFields signal)
    {
        int remainder = signal.Legacy.Length % 3;
        if (remainder == 0 || signal.AnnouncedSymbols <= HePreamble.SignalSymbols + 1)
        {
            return null;
        }

        if (!signal.TryRead(first: 1, HePreamble.SignalSymbols))
        {
            return HeaderOutcome.Incomplete;
        }

        if (!signal.RepeatsLegacySignal())
        {
            return null;
        }

        // For extended range each symbol of HE-SIG-A is repeated, the first on the Q axis.
        if (remainder == 2 && signal.IsRotated(2))
        {
            return HeaderOutcome.HeExtendedRange;
        }

        // A legacy frame's first symbol can equal its L-SIG by chance, so a bad check sum leaves the frame to that format.
        Span<byte> bits = stackalloc byte[HeSignal.Bits];
        signal.DecodeAfterRepeat(bits);
        if (!HeSignal.CrcHolds(bits))
        {
            return null;
        }

        HeSignal header = HeSignal.Read(bits);
        if ((remainder == 2 ? HeaderOutcome.HeMultiUser : header.Unsupported) is HeaderOutcome kind)
        {
            return kind;
        }

        if (FieldOf(header, signal.AnnouncedSymbols) is not { Length: > 0 } field)
        {
            return HeaderOutcome.HeOther;
        }

        signal.LearnAfterRepeat(bits);
        return signal.Accept(field, FrameGeometry.Of(field));
    }

    private FieldHeader? FieldOf(in HeSignal header, int announcedSymbols)
    {
        if (header.Mcs >= RateCount)
        {
            return null;
        }

        ModeSpec spec = BaseMode(HeLayout.Instance, header.Mcs) with
        {
            Ldpc = header.Ldpc,
            Guard = header.Guard,
            GivenTrainingSize = header.TrainingSize,
        };
        if (Mode.TryCreateUnbuilt(spec) is not Mode mode)
        {
            return null;
        }

        FrameGeometry empty = FrameGeometry.Of(new FieldHeader(mode, Length: 0, Symbols: 0, ScramblerState: 0));
        int room = Timing.LegacyPreamble + announcedSymbols * Timing.Symbol - empty.DataStart;
        int symbols = room / empty.SymbolLength - (header.OneSymbolLess ? 1 : 0);
        int segments = (symbols - 1) * SegmentsPerSymbol + header.LastSegments;
        return SegmentsOf(mode).Signalled(segments, header.ExtraSegment) with
        {
            Extension = (room - symbols * empty.SymbolLength) / Timing.Symbol * Timing.Symbol,
        };
    }
}
