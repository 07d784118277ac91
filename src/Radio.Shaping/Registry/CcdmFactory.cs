using Radio.Shaping.Ccdm;

namespace Radio.Shaping;

internal sealed class CcdmFactory() : ShaperFactory(ShaperKind.Ccdm, "ccdm")
{
    public override bool TakesComposition => true;

    // The search for the best composition grows exponentially with the number of amplitudes.
    public override int LargestAsk => 16;

    public override int MaxBits(ShaperSpec spec) =>
        Compositions.Bits(spec.Alphabet, Compositions.Balanced(spec.Alphabet, spec.Length));

    public override ShaperCost Cost(ShaperSpec spec) => ShaperCost.WithoutTables(spec);

    public override IShaper TryCreate(ShaperSpec spec) =>
        new CcdmShaper(
            spec.Alphabet,
            spec.Composition ?? CompositionSearch.Best(spec.Alphabet, spec.Length, spec.Bits),
            spec.Bits
        );
}
