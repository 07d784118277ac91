namespace Radio.Shaping;

/// <summary>The shaping algorithms that a frame can use.</summary>
public enum ShaperKind
{
    /// <summary>Enumerative sphere shaping: the sphere in lexicographic order.</summary>
    Ess,

    /// <summary>ESS on a pruned trellis, so that all unused sequences come from the outer shell.</summary>
    OptimumEss,

    /// <summary>Laroia's first algorithm: shell by shell, each in lexicographic order.</summary>
    Laroia,

    /// <summary>Laroia's second algorithm: shell by shell, each divided into halves.</summary>
    ShellMapping,

    /// <summary>Constant composition distribution matching by exact arithmetic coding.</summary>
    Ccdm,
}

internal static class ShaperKinds
{
    /// <summary>As typed in modes and flags, in the order of <see cref="ShaperKind"/>.</summary>
    public static IReadOnlyList<string> Names { get; } = ["ess", "oess", "laroia", "shell", "ccdm"];

    public static string Text(this ShaperKind kind) => Names[(int)kind];

    public static bool HasBoundedPrecision(this ShaperKind kind) =>
        kind is ShaperKind.Ess or ShaperKind.Laroia or ShaperKind.ShellMapping;
}
