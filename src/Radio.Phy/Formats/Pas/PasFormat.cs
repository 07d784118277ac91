using Radio.Coding;
using Radio.Pas;
using Radio.Phy.Headers;
using Radio.Phy.Search;
using Radio.Shaping;

namespace Radio.Phy.Formats;

/// <summary>
/// Radio's own frame, shaped or uniform, on the layouts of the standard formats. See docs/frame-formats.md.
/// </summary>
internal sealed class PasFormat : FrameFormat
{
    public const int DefaultCodeLength = 648;

    private static readonly Layout[] AllLayouts =
    [
        LegacyLayout.Instance,
        HtLayout.Ht20,
        HtLayout.Ht40,
        VhtLayouts.Vht80,
        HeLayout.Instance,
    ];
    private static readonly int[] BitsPerSubcarrier = [1, 2, 4, 6, 8, 10, 12];

    private PasFormat() { }

    public static PasFormat Instance { get; } = new();

    /// <summary>The mode <c>pas</c>.</summary>
    public static ModeSpec Default => Uniform(6, CodeRate.FiveSixths).ShapedBy(ShaperKind.Ess, new Fraction(9, 4));

    public override IReadOnlyList<Layout> Layouts => AllLayouts;

    public override IEnumerable<ModeSpec> BaseModes => [Default];

    public override IReadOnlyList<ModeKey> Keys { get; } = PasKeys.For(AllLayouts, BitsPerSubcarrier);

    public static ModeSpec Uniform(int bitsPerSubcarrier, CodeRate codeRate) =>
        new(Instance, LegacyLayout.Instance, bitsPerSubcarrier, codeRate);

    public override ModeSpec BaseOf(in ModeSpec spec) => Default;

    public override string BaseName(in ModeSpec spec) => "pas";

    public override ModeSpec Complete(in ModeSpec spec) => spec.Ldpc ? WithLdpc(spec) : spec;

    public override string? Objection(in ModeSpec spec)
    {
        int codedBits = spec.Subcarriers * spec.BitsPerSubcarrier;
        return spec switch
        {
            _ when spec.WeightList?.Max() > ModeBlockV2.LargestWeight =>
                $"A frame's header holds weights up to {ModeBlockV2.LargestWeight}, once the least is taken from each.",
            _ when HeLayout.GuardObjection(spec) is string objection => objection,
            { Ldpc: true } => null,
            { CodeLength: not 0 } => "Only code=ldpc has a code-length.",
            _ when codedBits % spec.CodeRate.Denominator() != 0 =>
                $"At code rate {spec.CodeRate.Text()}, a symbol of {codedBits} coded bits "
                    + "holds no whole number of data bits.",
            _ => null,
        };
    }

    public override IEnumerable<ModeSpec> OtherCodes(ModeSpec spec) => spec.Ldpc ? [] : [WithLdpc(spec)];

    public override IEnumerable<ModeSpec> Modulations(ModeSpec spec) =>
        BitsPerSubcarrier.Select(bits => spec with { BitsPerSubcarrier = bits });

    public override IEnumerable<ModeSpec> WarmUpModes(double bandwidth) =>
        Layouts
            .Where(layout => layout.ChannelWidths.Contains(bandwidth))
            .Take(1)
            .Select(layout => Default with { Layout = layout })
            .SelectMany(spec => new[] { spec, WithLdpc(spec) });

    public override FieldHeader Plan(Mode mode, int length, int scramblerState) =>
        new(mode, length, (int)PasCodec.SymbolsFor(mode.Scheme, 8 * length), scramblerState);

    public override FrameGeometry Geometry(in FieldHeader field, int widthFactor)
    {
        int signalSymbols = PasSignal.SymbolsPerBlock * PasSignal.BlockCount(field.Mode);
        return FrameGeometry.InOrder(field, widthFactor, signalSymbols, shortTrainingSymbols: 0);
    }

    public override IFieldCodec CreateCodec(Mode mode, Workspace work) => new PasField(mode, work);

    public override void WritePreamble(
        PreambleWriter writer,
        in FieldHeader field,
        in FrameGeometry geometry,
        Span<Iq> frame
    )
    {
        writer.WriteLegacyFields(LegacySignal.Covering(geometry.SymbolsAfterLegacySignal), frame);
        int blocks = PasSignal.BlockCount(field.Mode);
        Span<byte> signal = stackalloc byte[blocks * PasSignal.BlockBits];
        Span<byte> withTail = stackalloc byte[PasSignal.BlockBitsWithTail];
        PasSignal.Write(field, signal);
        for (int block = 0; block < blocks; block++)
        {
            signal.Slice(block * PasSignal.BlockBits, PasSignal.BlockBits).CopyTo(withTail);
            writer.WriteSignal(withTail, SignalCodec.InPhase, FirstSymbolOf(block), frame);
        }

        field.Mode.Layout.WriteTraining(field.Mode, frame[geometry.TrainingStart..]);
    }

    public override HeaderOutcome? ReadHeader(in SignalFields signal)
    {
        if (signal.AnnouncedSymbols <= PasSignal.SymbolsPerBlock)
        {
            return null;
        }

        Span<byte> withTail = stackalloc byte[PasSignal.BlockBitsWithTail];
        Span<byte> bits = stackalloc byte[PasSignal.MostBlocks * PasSignal.BlockBits];
        int blocks = 1;
        for (int block = 0; block < blocks; block++)
        {
            if (!signal.TryRead(FirstSymbolOf(block), PasSignal.SymbolsPerBlock))
            {
                return HeaderOutcome.Incomplete;
            }

            signal.Decode(withTail);
            withTail[..PasSignal.BlockBits].CopyTo(bits[(block * PasSignal.BlockBits)..]);
            blocks = PasSignal.BlockCountFromFirst(bits);
            if (block == 0 && blocks > 0 && PasSignal.IsOfLaterRelease(bits))
            {
                return HeaderOutcome.OtherUnsupported;
            }

            if (blocks == 0 || blocks * PasSignal.SymbolsPerBlock >= signal.AnnouncedSymbols)
            {
                return null;
            }

            signal.Learn(withTail, SignalCodec.InPhase);
        }

        return Accept(bits[..(blocks * PasSignal.BlockBits)], signal);
    }

    private static int FirstSymbolOf(int block) => 1 + block * PasSignal.SymbolsPerBlock;

    private static ModeSpec WithLdpc(in ModeSpec spec) =>
        spec with
        {
            Ldpc = true,
            CodeLength = Math.Max(spec.CodeLength, DefaultCodeLength),
        };

    private HeaderOutcome? Accept(ReadOnlySpan<byte> bits, in SignalFields signal)
    {
        bool supported = PasSignal.TryRead(bits, out FieldHeader field);
        if (!supported && !PasSignal.NamesMissingShaper(bits, out field))
        {
            return null;
        }

        // One 6 Mbit/s frame in 65536 passes the CRC by chance; it will not also agree with its L-SIG.
        if (FrameGeometry.Of(field).SymbolsAfterLegacySignal != signal.AnnouncedSymbols)
        {
            return null;
        }

        return supported ? signal.Accept(field, Geometry(field, signal.WidthFactor)) : HeaderOutcome.OtherUnsupported;
    }
}
