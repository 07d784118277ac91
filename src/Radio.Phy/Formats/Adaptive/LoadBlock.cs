namespace Radio.Phy.Formats;

/// <summary>
/// The signal field of an adaptive frame: one block of version 2, with a kind in the place of the constellation. It
/// gives the symbols, so that a frame can be found and skipped without its map or any table.
/// </summary>
internal static class LoadBlock
{
    // Then one for each ladder.
    private const int FlatKind = 22;

    // The table in docs/frame-formats.md.
    private static readonly BitField SymbolsField = new(34, 11);
    private static readonly BitField AnnouncesFlag = new(45, 1);
    private static readonly BitField BitsField = new(46, 4);
    private static readonly BitField ShapedBitsField = new(50, 3);
    private static readonly BitField BlockBitsField = new(53, 10);
    private static readonly BitField FlatReserve = new(63, 11);
    private static readonly BitField MapField = new(46, ToneProfile.IdBits);
    private static readonly BitField LevelField = new(62, 12);

    public static bool Is(UInt128 block) =>
        ModeBlock.VersionField.Read(block) == ModeBlockV2.Version
        && ModeBlockV2.ConstellationField.Read(block) - FlatKind is >= 0 and int ladder
        && ladder <= Ladder.All.Count;

    public static UInt128 Write(in FieldHeader header)
    {
        ModeSpec spec = header.Mode.Spec;
        LoadSpec load = spec.Load!;
        int kind =
            FlatKind + (load.Ladder is null ? 0 : 1 + Ladder.All.Index().First(item => item.Item == load.Ladder).Index);
        UInt128 tones = load.Map is ToneProfile map
            ? MapField.Holding(map.Id) | LevelField.Holding(load.Level)
            : BitsField.Holding(spec.BitsPerSubcarrier)
                | ShapedBitsField.Holding(load.ShapedBits)
                | BlockBitsField.Holding(load.BlockBits);
        return SignalBlock.Seal(
            ModeBlock.VersionField.Holding(ModeBlockV2.Version)
                | ModeBlock.LengthField.Holding(header.Length)
                | ModeBlock.ScramblerField.Holding(header.ScramblerState)
                | ModeBlockV2.CodeFields(spec)
                | ModeBlockV2.ConstellationField.Holding(kind)
                | SymbolsField.Holding(header.Symbols)
                | AnnouncesFlag.Holding(load.Announced is not null)
                | tones
        );
    }

    /// <summary>Null if an intact block of this kind names no frame. A loaded frame's mode still lacks its map.</summary>
    public static FieldHeader? Read(UInt128 block)
    {
        int ladder = ModeBlockV2.ConstellationField.Read(block) - FlatKind - 1;
        var load = new LoadSpec { AnnouncesUnread = AnnouncesFlag.IsSet(block) };
        load =
            ladder < 0
                ? load with
                {
                    ShapedBits = ShapedBitsField.Read(block),
                    BlockBits = BlockBitsField.Read(block),
                }
                : load with
                {
                    Ladder = Ladder.All[ladder],
                    NamedMap = MapField.Read(block),
                    Level = LevelField.Read(block),
                };
        bool complete =
            SymbolsField.IsSet(block) && ModeBlock.LengthField.IsSet(block) && ModeBlock.ScramblerField.IsSet(block);
        if (!complete || (ladder < 0 && FlatReserve.IsSet(block)) || ModeBlockV2.ReadCode(block) is not ModeSpec code)
        {
            return null;
        }

        ModeSpec spec = code with
        {
            Format = AdaptiveFormat.Instance,
            BitsPerSubcarrier = ladder < 0 ? BitsField.Read(block) : 1,
            Load = load,
        };
        return Mode.TryCreateUnbuilt(spec) is Mode mode
            ? new(
                mode,
                ModeBlock.LengthField.Read(block),
                SymbolsField.Read(block),
                ModeBlock.ScramblerField.Read(block)
            )
            : null;
    }
}
