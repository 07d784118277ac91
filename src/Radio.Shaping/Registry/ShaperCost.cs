namespace Radio.Shaping;

/// <summary>
/// What building a shaper takes, known beforehand. A step is about one addition or multiplication of limbs.
/// </summary>
internal readonly record struct ShaperCost(long Bytes, long Steps)
{
    public static ShaperCost Of(ShaperSpec spec) => ShaperRegistry.Of(spec.Kind).Cost(spec);

    /// <summary>The objects around the tables, which are most of a small shaper.</summary>
    public static ShaperCost WithoutTables(ShaperSpec spec) => new(4096 + 128L * spec.Length, 0);
}
