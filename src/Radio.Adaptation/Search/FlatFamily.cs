using System.Numerics;
using Radio.Adaptation.Forecast;
using Radio.Pas.Loading;
using Radio.Phy;

namespace Radio.Adaptation.Search;

/// <summary>One constellation on every subcarrier. The knob is k, the bits of a shaping block, or 0 without shaping.</summary>
internal sealed class FlatFamily : ModeFamily
{
    // Equivocations are tabulated for every so many k, and read between them.
    private const int Spacing = 32;

    // With less in each shaped bit, the next smaller constellation does better.
    private const int FewestBitsOfShapedBit = 3 * Spacing;

    private readonly int bits;
    private readonly int shapedBits;
    private readonly ToneClass?[] classes;
    private readonly Vector4?[] sumsOnGrid;
    private readonly ToneGroup[] group = new ToneGroup[1];
    private float[] snrDb = [];

    public FlatFamily(int bits, int shapedBits)
    {
        (this.bits, this.shapedBits) = (bits, shapedBits);
        Knobs = (shapedBits * FewestBitsOfShapedBit, Math.Max(0, shapedBits * ToneClass.BlockLength - 1));
        classes = new ToneClass?[Knobs.Highest + 1];
        sumsOnGrid = new Vector4?[Knobs.Highest / Spacing + 2];
    }

    public override (int Lowest, int Highest) Knobs { get; }

    public override void Meet(float[] snrDb)
    {
        this.snrDb = snrDb;
        Array.Clear(sumsOnGrid);
    }

    public override ReadOnlySpan<ToneGroup> Groups(int knob)
    {
        group[0] = new(ClassAt(knob), snrDb.Length);
        return group;
    }

    public override Exposure ExposureAt(int knob)
    {
        int below = knob / Spacing;
        (int from, int to) = (below * Spacing, Math.Min((below + 1) * Spacing, Knobs.Highest));
        Vector4 sums =
            knob == from ? Sums(below) : Vector4.Lerp(Sums(below), Sums(below + 1), (float)(knob - from) / (to - from));
        return new(sums, bits * snrDb.Length);
    }

    public override ModeSpec Apply(in ModeSpec spec, int knob) =>
        spec with
        {
            BitsPerSubcarrier = bits,
            Load = spec.Load! with { ShapedBits = shapedBits, BlockBits = knob },
        };

    private ToneClass ClassAt(int knob) => classes[knob] ??= ToneClass.Of(bits, shapedBits, knob);

    private Vector4 Sums(int place) =>
        sumsOnGrid[place] ??= Exposure.Of(ClassAt(Math.Min(place * Spacing, Knobs.Highest)), snrDb).Sums;
}
