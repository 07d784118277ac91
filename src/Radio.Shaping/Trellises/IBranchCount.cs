namespace Radio.Shaping.Trellises;

/// <summary>The branches that a kernel is unrolled for, as a constant to the JIT.</summary>
internal interface IBranchCount
{
    static abstract int Value { get; }
}

internal readonly struct Two : IBranchCount
{
    public static int Value => 2;
}

internal readonly struct Four : IBranchCount
{
    public static int Value => 4;
}

internal readonly struct Eight : IBranchCount
{
    public static int Value => 8;
}
