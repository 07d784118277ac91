using Radio.Coding;
using Radio.Pas;
using Radio.Pas.Loading;
using Radio.Phy.Headers;
using Radio.Phy.Search;

namespace Radio.Phy.Formats;

/// <summary>
/// The pas frame of an adaptive link, whose mode may change with every frame at no cost in tables. Its preamble is that
/// of <see cref="PasFormat"/>, which also reads its signal field. See docs/frame-formats.md.
/// </summary>
internal sealed class AdaptiveFormat : FrameFormat
{
    private AdaptiveFormat() { }

    public static AdaptiveFormat Instance { get; } = new();

    /// <summary>The mode <c>adaptive</c>, which is the most robust.</summary>
    public static ModeSpec Default { get; } =
        new(Instance, HtLayout.Ht20, 1, CodeRate.Half)
        {
            Ldpc = true,
            CodeLength = LdpcCode.Lengths[^1],
            Load = new(),
        };

    public override IReadOnlyList<Layout> Layouts => PasFormat.Instance.Layouts;

    public override IEnumerable<ModeSpec> BaseModes => [Default];

    public override IReadOnlyList<ModeKey> Keys { get; } = AdaptiveKeys.All;

    public override ModeSpec BaseOf(in ModeSpec spec) => Default;

    public override string BaseName(in ModeSpec spec) => "adaptive";

    public override string? Objection(in ModeSpec spec)
    {
        LoadSpec load = spec.Load!;
        int entries = ToneProfile.EntriesFor(spec.Subcarriers);
        if ((load.Map?.Entries ?? entries) != entries || (load.Announced?.Entries ?? entries) != entries)
        {
            return $"A map in layout {spec.Layout} has {entries} digits.";
        }

        if (!spec.Ldpc)
        {
            return "Adaptive frames use LDPC.";
        }

        return HeLayout.GuardObjection(spec)
            ?? (load.Ladder is null ? FlatObjection(spec, load) : LoadedObjection(spec, load));
    }

    public override IEnumerable<ModeSpec> Modulations(ModeSpec spec) => PasFormat.Instance.Modulations(spec);

    public override FieldHeader Plan(Mode mode, int length, int scramblerState)
    {
        int bits = 8 * length + (mode.Spec.Load!.Announced?.Bits ?? 0);
        int most = FieldSizes.MaxSymbols(mode);
        LoadSize? size = LoadSize.Holding(bits, mode.Load.Groups, mode.Spec.CodeLength, mode.CodeRate, most);
        return new(mode, length, size?.Symbols ?? most + 1, scramblerState);
    }

    public override FrameGeometry Geometry(in FieldHeader field, int widthFactor) =>
        PasFormat.Instance.Geometry(field, widthFactor);

    public override IFieldCodec CreateCodec(Mode mode, Workspace work) => new AdaptiveField(mode, work);

    public override void WritePreamble(
        PreambleWriter writer,
        in FieldHeader field,
        in FrameGeometry geometry,
        Span<Iq> frame
    ) => PasFormat.Instance.WritePreamble(writer, field, geometry, frame);

    public override HeaderOutcome? ReadHeader(in SignalFields signal) => null;

    // The symbols must hold the PSDU, and not much more than a transmitter would give it.
    public override bool IsSound(in FieldHeader header)
    {
        Mode mode = header.Mode;
        int capacity = new LoadSize(mode.Load.Groups, header.Symbols, mode.Spec.CodeLength, mode.CodeRate).DataBits;
        int spare = ToneProfile.MostBits(mode.DataSubcarriers) + 2 * mode.DataSubcarriers * Mapper.MaxBitsPerSubcarrier;
        return capacity >= 8 * header.Length && capacity < 8 * header.Length + spare;
    }

    private static string? FlatObjection(in ModeSpec spec, LoadSpec load)
    {
        int bits = spec.BitsPerSubcarrier;
        return load switch
        {
            { Map: not null } or { Level: not 0 } => "The keys map and level need a ladder.",
            _ when bits is not (1 or 2 or 4 or 6 or 8 or 10 or 12) => "There is no such constellation.",
            _ when !ToneClass.Exist(bits, load.ShapedBits, load.BlockBits) =>
                "Shaping needs shaped-bits no more than the amplitude bits, "
                    + $"and k from 1 to under {ToneClass.BlockLength} for each.",
            _ when CodingScheme.Gamma(Math.Max(1, bits / 2), spec.CodeRate, load.ShapedBits).Numerator < 0 =>
                $"At code rate {spec.CodeRate.Text()}, the parity does not fit beside {load.ShapedBits} shaped bits.",
            _ => null,
        };
    }

    private static string? LoadedObjection(in ModeSpec spec, LoadSpec load) =>
        load switch
        {
            { Map: null, NamedMap: null } => "A ladder needs a map.",
            { Level: > Ladder.HighestLevel } => $"The level is at most {Ladder.HighestLevel}.",
            { ShapedBits: 0, BlockBits: 0 } when spec.BitsPerSubcarrier == 1 => null,
            _ => "With a ladder, the map sets qam, shaped-bits and k.",
        };
}
