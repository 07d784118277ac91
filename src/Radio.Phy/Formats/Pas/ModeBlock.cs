using Radio.Shaping;

namespace Radio.Phy.Formats;

/// <summary>
/// What tells a receiver a frame's mode, length and scrambler state. It is a pas frame's signal field and a compatible
/// frame's descriptor: one <see cref="SignalBlock"/>, then more for a given composition or weights. A mode is written
/// in the lowest version that can name it.
/// </summary>
internal readonly record struct ModeBlock(ModeSpec Spec, int Length, int ScramblerState)
{
    public const int MostBlocks = 1 + Alphabet.MaxSize / WeightsPerBlock;
    public const int CodeLengthUnit = 648;

    private const int CountBits = 10;
    private const int WeightBits = 9;
    private const int WeightsPerBlock = 8;
    private const int LeftOutCode = ModeBlockV2.LargestWeight + 1;

    // Common to both versions. The tables are in docs/frame-formats.md.
    public static readonly BitField VersionField = new(0, 3);
    public static readonly BitField LengthField = new(3, 12);
    public static readonly BitField ScramblerField = new(15, 7);

    /// <summary>The first block, which is the only one of a mode without a list.</summary>
    public UInt128 First
    {
        get
        {
            UInt128 mode = ModeBlockV1.CanName(Spec)
                ? VersionField.Holding(ModeBlockV1.Version) | ModeBlockV1.Write(Spec)
                : VersionField.Holding(ModeBlockV2.Version) | ModeBlockV2.Write(Spec);
            return SignalBlock.Seal(mode | LengthField.Holding(Length) | ScramblerField.Holding(ScramblerState));
        }
    }

    public static int BlockCount(in ModeSpec spec) => BlockCount(spec, spec.Composition is not null);

    /// <summary>How many blocks an intact first one announces.</summary>
    public static int BlockCount(UInt128 first) =>
        ReadFirst(first) is ModeSpec spec ? BlockCount(spec, HasComposition(first)) : 1;

    /// <summary>Whether an intact block is of a later version, or holds a value that version 2 reserves.</summary>
    public static bool IsOfLaterRelease(UInt128 first) =>
        VersionField.Read(first) >= ModeBlockV2.Version
        && (LoadBlock.Is(first) ? LoadBlock.Read(first) is null : ReadFirst(first) is null);

    /// <summary>
    /// Null if a block is damaged, missing or of another version, or holds a reserved value. The mode may still not exist.
    /// </summary>
    public static ModeBlock? Read(params ReadOnlySpan<UInt128> blocks)
    {
        UInt128 first = blocks[0];
        if (
            !SignalBlock.IsIntact(first)
            || !LengthField.IsSet(first)
            || !ScramblerField.IsSet(first)
            || ReadFirst(first) is not ModeSpec spec
        )
        {
            return null;
        }

        int count = BlockCount(spec, HasComposition(first));
        for (int block = 1; block < count; block++)
        {
            if (block >= blocks.Length || !SignalBlock.IsIntact(blocks[block], blocks[block - 1]))
            {
                return null;
            }
        }

        spec = spec with
        {
            Composition = HasComposition(first) ? ReadComposition(blocks[1], spec) : null,
            Weights = spec.Shaper == ShaperKind.Weighted ? ReadWeights(blocks, spec) : null,
        };
        return new(spec, LengthField.Read(first), ScramblerField.Read(first));
    }

    /// <summary>Fills the first <see cref="BlockCount(in ModeSpec)"/> of <paramref name="blocks"/>.</summary>
    public void Write(Span<UInt128> blocks)
    {
        blocks = blocks[..BlockCount(Spec)];
        blocks.Clear();
        blocks[0] = First;
        int[] counts = Spec.Counts ?? [];
        for (int level = 1; level < counts.Length; level++)
        {
            blocks[1] |= CountField(level).Holding(counts[level]);
        }

        if (Spec.WeightList is int[] weights)
        {
            WriteWeights(weights, blocks);
        }

        for (int block = 1; block < blocks.Length; block++)
        {
            blocks[block] = SignalBlock.Seal(blocks[block], blocks[block - 1]);
        }
    }

    private static int BlockCount(in ModeSpec spec, bool composition)
    {
        if (spec.Shaper == ShaperKind.Weighted)
        {
            return 1 + Math.Max(1, (1 << spec.ShapedBits) / WeightsPerBlock);
        }

        return composition ? 2 : 1;
    }

    private static ModeSpec? ReadFirst(UInt128 first) =>
        VersionField.Read(first) switch
        {
            ModeBlockV1.Version => ModeBlockV1.Read(first),
            ModeBlockV2.Version => ModeBlockV2.Read(first),
            _ => null,
        };

    private static bool HasComposition(UInt128 first) =>
        VersionField.Read(first) == ModeBlockV1.Version
            ? ModeBlockV1.HasSecond(first)
            : ModeBlockV2.HasComposition(first);

    private static BitField CountField(int level) => new((level - 1) * CountBits, CountBits);

    private static BitField WeightField(int level) => new(level % WeightsPerBlock * WeightBits, WeightBits);

    // The count of amplitude 1 is what the others leave of the block.
    private static string ReadComposition(UInt128 second, in ModeSpec spec)
    {
        int[] others =
        [
            .. Enumerable.Range(1, (1 << spec.ShapedBits) - 1).Select(level => CountField(level).Read(second)),
        ];
        return string.Join(':', others.Prepend(Math.Max(spec.BlockLength - others.Sum(), 0)));
    }

    private static string ReadWeights(ReadOnlySpan<UInt128> blocks, in ModeSpec spec)
    {
        var weights = new int[1 << spec.ShapedBits];
        for (int level = 0; level < weights.Length; level++)
        {
            int code = WeightField(level).Read(blocks[1 + level / WeightsPerBlock]);
            weights[level] = code == LeftOutCode ? AmplitudeWeights.LeftOut : code;
        }

        bool usable = AmplitudeWeights.Objection(weights, 2 * weights.Length) is null;
        return AmplitudeWeights.Text(usable ? new AmplitudeWeights(weights).Reduced : weights, ':');
    }

    private void WriteWeights(int[] weights, Span<UInt128> blocks)
    {
        for (int level = 0; level < 1 << Spec.ShapedBits; level++)
        {
            bool used = level < weights.Length && weights[level] != AmplitudeWeights.LeftOut;
            blocks[1 + level / WeightsPerBlock] |= WeightField(level).Holding(used ? weights[level] : LeftOutCode);
        }
    }
}
