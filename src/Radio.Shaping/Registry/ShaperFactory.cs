namespace Radio.Shaping;

/// <summary>
/// One kind of shaper in the <see cref="ShaperRegistry"/>. Only <see cref="TryCreate"/> builds anything.
/// </summary>
internal abstract class ShaperFactory(ShaperKind kind, string name)
{
    public ShaperKind Kind => kind;

    /// <summary>As typed in modes and flags.</summary>
    public string Name => name;

    public virtual bool TakesMantissa => false;

    public virtual bool TakesComposition => false;

    public virtual bool TakesWeights => false;

    public virtual int LargestAsk => 2 * Alphabet.MaxSize;

    /// <summary>No sequence of this length carries more.</summary>
    public virtual int MaxBits(ShaperSpec spec) => spec.Length * spec.Alphabet.BitsPerAmplitude;

    /// <summary>An upper bound, for a spec that <see cref="ShaperLimits"/> finds valid.</summary>
    public abstract ShaperCost Cost(ShaperSpec spec);

    /// <summary>Whether only building shows that a valid spec holds its bits.</summary>
    public virtual bool MayFallShort(ShaperSpec spec) => false;

    /// <summary>The shaper of a valid spec; null if it cannot hold the bits.</summary>
    public abstract IShaper? TryCreate(ShaperSpec spec);

    /// <summary>Why <see cref="TryCreate"/> gave null, as a sentence.</summary>
    public virtual string Shortfall(ShaperSpec spec) => $"The {Name} shaper cannot carry {Load(spec)}.";

    protected static string Load(ShaperSpec spec) => $"{spec.Bits} bits in {spec.Length} {spec.Ask}-ASK amplitudes";
}
