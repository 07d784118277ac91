using Radio.Coding;
using Radio.Pas;
using Radio.Phy.Headers;
using Radio.Phy.Search;

namespace Radio.Phy.Formats;

/// <summary>
/// 802.11a/g and, at a slower clock, 802.11p (802.11-2020, clause 17). L-SIG is its only signal field.
/// </summary>
internal sealed class LegacyFormat : StandardFormat
{
    // Table 17-4: 6 to 54 Mbit/s.
    private static readonly (int, CodeRate)[] Rates =
    [
        (1, CodeRate.Half),
        (1, CodeRate.ThreeQuarters),
        (2, CodeRate.Half),
        (2, CodeRate.ThreeQuarters),
        (4, CodeRate.Half),
        (4, CodeRate.ThreeQuarters),
        (6, CodeRate.TwoThirds),
        (6, CodeRate.ThreeQuarters),
    ];

    private readonly Mode?[] signalled = new Mode?[Rates.Length];

    private LegacyFormat()
        : base(Rates) { }

    public static LegacyFormat Instance { get; } = new();

    public override IReadOnlyList<Layout> Layouts { get; } = [LegacyLayout.Instance];

    public override IReadOnlyList<ModeKey> Keys => ShapingKeys.Common;

    public override string BaseName(in ModeSpec spec) => $"legacy-{Mbps(spec)}";

    public override string? Objection(in ModeSpec spec) =>
        spec.Ldpc || spec.ShortGuard ? NoSuchMode : base.Objection(spec);

    public override IEnumerable<ModeSpec> WarmUpModes(double bandwidth) => [BaseModes.Last()];

    public override CaptureFacts Describe(Mode mode) => new(Mbps(mode.Spec), null);

    public override FieldHeader Plan(Mode mode, int length, int scramblerState) =>
        new(mode, length, ConvolutionalField.Symbols(mode, length), scramblerState);

    public override FrameGeometry Geometry(in FieldHeader field, int widthFactor) =>
        FrameGeometry.InOrder(field, widthFactor, signalSymbols: 0, shortTrainingSymbols: 0);

    public override IFieldCodec CreateCodec(Mode mode, Workspace work) => new ConvolutionalField(mode, work);

    public override void WritePreamble(
        PreambleWriter writer,
        in FieldHeader field,
        in FrameGeometry geometry,
        Span<Iq> frame
    ) => writer.WriteLegacyFields(new LegacySignal(Mcs(field.Mode.Spec), field.Length), frame);

    public override HeaderOutcome? ReadHeader(in SignalFields signal)
    {
        int rate = signal.Legacy.RateIndex;
        Mode mode = signalled[rate] ??= Mode.Of(BaseMode(LegacyLayout.Instance, rate));
        FieldHeader field = Plan(mode, signal.Legacy.Length, scramblerState: 0);
        return signal.Accept(field, Geometry(field, signal.WidthFactor));
    }

    // 48 subcarriers every 4 µs are 12 million a second.
    private static int Mbps(in ModeSpec spec) => Fraction.Of(spec.CodeRate, 12 * spec.BitsPerSubcarrier).Numerator;
}
