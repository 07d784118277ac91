using Radio.Coding;
using Radio.Pas;
using Radio.Phy.Estimation;
using Radio.Phy.Formats;
using Radio.Phy.Headers;
using Radio.Phy.Ofdm;
using Radio.Phy.Search;
using Radio.Phy.Waveform;

namespace Radio.Phy.Tests.Formats;

/// <summary>
/// A format that the product has never heard of, and unlike its own in the ways that 802.11ax is: 256-point symbols in
/// 20 MHz behind the 64-point preamble, 234 data tones, three guard intervals and a packet extension.
/// </summary>
internal sealed class ToyFormat : FrameFormat
{
    private const int SignalSymbols = 2;
    private const int Signature = 0x2B5E17;

    // Places in the signal field. The length comes first, and the tail last.
    private const int GuardAt = 12;
    private const int SignatureAt = 19;
    private const int TailAt = 42;

    private static readonly ModeKey GuardKey = ModeKey.Choice(
        "guard",
        [("1.6", 32), ("0.8", 16), ("3.2", 64)],
        spec => spec.Guard,
        (spec, guard) => spec with { Guard = guard }
    );

    public override IReadOnlyList<Layout> Layouts { get; } = [new ToyLayout()];

    public override IEnumerable<ModeSpec> BaseModes => [Default];

    public override IReadOnlyList<ModeKey> Keys => [GuardKey];

    private ModeSpec Default => new(this, Layouts[0], 6, CodeRate.ThreeQuarters) { Ldpc = true, Guard = 32 };

    public override ModeSpec BaseOf(in ModeSpec spec) => Default;

    public override string BaseName(in ModeSpec spec) => "toy";

    public override string? Objection(in ModeSpec spec) => spec.Guard is 16 or 32 or 64 ? null : "No such guard.";

    public override FieldHeader Plan(Mode mode, int length, int scramblerState) =>
        new(mode, length, HtLdpcField.Symbols(mode, length), scramblerState);

    public override FrameGeometry Geometry(in FieldHeader field, int widthFactor) =>
        FrameGeometry.InOrder(field, widthFactor, SignalSymbols, shortTrainingSymbols: 0) with
        {
            Extension = 160,
        };

    public override IFieldCodec CreateCodec(Mode mode, Workspace work) => new HtLdpcField(mode, work);

    public override void WritePreamble(
        PreambleWriter writer,
        in FieldHeader field,
        in FrameGeometry geometry,
        Span<Iq> frame
    )
    {
        Span<byte> bits = stackalloc byte[SignalSymbols * SignalBits.PerSymbol];
        SignalBits.Write(field.Length, bits[..GuardAt]);
        SignalBits.Write(field.Mode.Guard, bits[GuardAt..SignatureAt]);
        SignalBits.Write(Signature, bits[SignatureAt..TailAt]);
        writer.WriteLegacyFields(LegacySignal.Covering(geometry.SymbolsAfterLegacySignal), frame);
        writer.WriteSignal(bits, SignalCodec.InPhase, firstSymbol: 1, frame);
        field.Mode.Layout.WriteTraining(field.Mode, frame[geometry.TrainingStart..]);
    }

    public override HeaderOutcome? ReadHeader(in SignalFields signal)
    {
        if (signal.AnnouncedSymbols < 2 * SignalSymbols)
        {
            return null;
        }

        if (!signal.TryRead(first: 1, SignalSymbols))
        {
            return HeaderOutcome.Incomplete;
        }

        Span<byte> bits = stackalloc byte[SignalSymbols * SignalBits.PerSymbol];
        signal.Decode(bits);
        ModeSpec spec = Default with { Guard = SignalBits.Read(bits[GuardAt..SignatureAt]) };
        if (SignalBits.Read(bits[SignatureAt..TailAt]) != Signature || Mode.TryCreateUnbuilt(spec) is not Mode mode)
        {
            return null;
        }

        signal.Learn(bits, SignalCodec.InPhase);
        FieldHeader field = Plan(mode, SignalBits.Read(bits[..GuardAt]), scramblerState: 0);
        return signal.Accept(field, Geometry(field, signal.WidthFactor));
    }

    private sealed class ToyLayout() : Layout("toy", CreateTones())
    {
        private const int FftSize = 256;

        public override CyclicSegment Training(Mode mode) => new(FftSize + mode.Guard, FftSize);

        public override void WriteTraining(Mode mode, Span<Iq> samples) =>
            new SymbolModulator(Tones).WriteRow(Tones.LongTraining, samples[..Training(mode).Length]);

        public override IChannelEstimator CreateEstimator(ToneMap map, ChannelSmoother smoother) =>
            new TrainingSymbolEstimator(map, smoother);

        private static ToneMap CreateTones()
        {
            var random = new SeededRandom(1);
            string training = string.Concat(
                Enumerable.Range(-122, 245).Select(k => Math.Abs(k) < 2 ? '0' : "+-"[random.Next(2)])
            );
            var pilots = new Pilots([-116, -90, -48, -22, 22, 48, 90, 116], [1, 1, 1, -1, -1, 1, 1, 1], Rotate: true);
            return new(FftSize, CommonPreamble.Bands(1), training, pilots);
        }
    }
}
