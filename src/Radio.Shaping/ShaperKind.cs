namespace Radio.Shaping;

/// <summary>The built-in shaping algorithms. <see cref="Shapers.Register"/> gives further values.</summary>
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

    /// <summary>ESS with <see cref="ShaperSpec.Weights"/> in place of the energies, for any distribution.</summary>
    Weighted,
}
