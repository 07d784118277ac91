using Radio.Shaping.Ccdm;

namespace Radio.Shaping;

internal sealed class CcdmFactory() : ShaperFactory(ShaperKind.Ccdm, "ccdm")
{
    public override bool TakesComposition => true;

    public override int MaxBits(Alphabet alphabet, int length) =>
        Compositions.Bits(alphabet, Compositions.Balanced(alphabet, length));

    public override ShaperCost Cost(ShaperSpec spec) => ShaperCost.WithoutTables(spec);

    public override IShaper TryCreate(ShaperSpec spec) =>
        new CcdmShaper(
            spec.Alphabet,
            spec.Composition ?? CompositionSearch.Best(spec.Alphabet, spec.Length, spec.Bits),
            spec.Bits
        );
}
