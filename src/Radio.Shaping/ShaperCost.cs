using Radio.Shaping.Arithmetic;
using Radio.Shaping.ShellMapping;
using Radio.Shaping.Trellises;

namespace Radio.Shaping;

/// <summary>What building a shaper takes, known beforehand. A step is about one addition or multiplication of limbs.</summary>
internal readonly record struct ShaperCost(long Bytes, long Steps)
{
    // What a call costs, in steps, besides its limbs.
    private const int CallSteps = 12;

    public static ShaperCost Of(ShaperSpec spec) =>
        spec.Kind == ShaperKind.Ccdm || Shapers.IsCube(spec)
            ? new ShaperCost(ObjectBytes(spec), 0)
            : Of(spec, SphereSize.AmpleBudget(new Alphabet(spec.Ask), spec.Length, spec.Bits, spec.Mantissa));

    public static ShaperCost Of(ShaperSpec spec, int budget)
    {
        var alphabet = new Alphabet(spec.Ask);
        long fixedBytes = ObjectBytes(spec) + 8L * (Shaper.WidthFor(alphabet, spec.Length) + 4) * (budget + 2);
        if (spec.Kind == ShaperKind.ShellMapping)
        {
            return OfShellMapping(spec, budget, fixedBytes);
        }

        int tables = spec.Kind == ShaperKind.OptimumEss ? 2 : 1;
        long bytes = tables * Trellis.BytesFor(alphabet, spec.Length, budget, spec.Mantissa);
        long branches = (long)tables * spec.Length * (budget + 1) * alphabet.Size;

        // The pmf of a rounded trellis follows a path from each node until its probability is lost in rounding.
        return new ShaperCost(
            fixedBytes + bytes,
            spec.Mantissa == 0 ? bytes / 8 * alphabet.Size / 2 + branches * CallSteps / 2 : branches * 5 * CallSteps
        );
    }

    // The objects around the tables, which are most of a small shaper.
    private static long ObjectBytes(ShaperSpec spec) => 4096 + 128L * spec.Length;

    private static ShaperCost OfShellMapping(ShaperSpec spec, int budget, long bytes)
    {
        var alphabet = new Alphabet(spec.Ask);
        long steps = 0;
        foreach (int length in HalvedShells.PartLengths(spec.Length))
        {
            long shells = Math.Min(budget, length * alphabet.MaxWeight) + 1;
            int width = spec.Mantissa == 0 ? Limbs.For(length * alphabet.BitsPerAmplitude + 1) : 2;
            int halfWidth = spec.Mantissa == 0 ? (width + 1) / 2 : 2;
            bytes += 8 * shells * (width + 1);
            steps += shells * shells / 2 * (halfWidth * halfWidth + 2 * CallSteps);
        }

        return new ShaperCost(bytes, steps);
    }
}
