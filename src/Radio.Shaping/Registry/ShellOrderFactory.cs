using Radio.Shaping.Arithmetic;
using Radio.Shaping.ShellMapping;
using Radio.Shaping.Trellises;

namespace Radio.Shaping;

/// <summary>What both of Laroia's algorithms share: the sphere shell by shell.</summary>
internal abstract class ShellOrderFactory(ShaperKind kind, string name) : SphereFactory(kind, name)
{
    public override bool TakesMantissa => true;

    // Rounded shells can add up to less than the cube, so near the full rate a short mantissa may not reach.
    public override bool MayFallShort(ShaperSpec spec) => spec.Mantissa != 0;

    public override IShaper? TryCreate(ShaperSpec spec)
    {
        int ample = AmpleBudget(spec);
        (IShellCode code, ulong[][] starts) = Shells(spec, ample);
        return LeastBudget(ample, spec.Bits, budget => starts[budget + 1]) is int last
            ? new ShellOrderShaper(spec.Alphabet, spec.Length, spec.Bits, code, starts[..(last + 2)])
            : null;
    }

    public override Shaper CreateForBudget(ShaperSpec spec, int budget)
    {
        ShaperLimits.Offline.Require(spec, Cost(spec, budget));
        (IShellCode code, ulong[][] starts) = Shells(spec, budget);
        return new ShellOrderShaper(spec.Alphabet, spec.Length, Limbs.BitLength(starts[^1]) - 1, code, starts);
    }

    protected abstract IShellCode CreateShellCode(ShaperSpec spec, int budget);

    private (IShellCode Code, ulong[][] Starts) Shells(ShaperSpec spec, int budget)
    {
        IShellCode code = CreateShellCode(spec, budget);
        return (code, ShellOrderShaper.ShellStarts(code, budget, Shaper.WidthFor(spec.Alphabet, spec.Length)));
    }
}

internal sealed class LaroiaFactory() : ShellOrderFactory(ShaperKind.Laroia, "laroia")
{
    public override ShaperCost Cost(ShaperSpec spec, int budget) => TrellisCost(spec, budget, trellises: 1);

    protected override IShellCode CreateShellCode(ShaperSpec spec, int budget) =>
        new LexicographicShells(Trellis.Create(spec.Alphabet, spec.Length, budget, Region.Shell, spec.Mantissa));
}

internal sealed class ShellMappingFactory() : ShellOrderFactory(ShaperKind.ShellMapping, "shell")
{
    public override ShaperCost Cost(ShaperSpec spec, int budget)
    {
        long bytes = FixedBytes(spec, budget);
        long steps = 0;
        foreach (int length in HalvedShells.PartLengths(spec.Length))
        {
            long shells = Math.Min(budget, length * spec.Alphabet.MaxWeight) + 1;
            int width = spec.Mantissa == 0 ? Limbs.For(length * spec.Alphabet.BitsPerAmplitude + 1) : 2;
            int halfWidth = spec.Mantissa == 0 ? (width + 1) / 2 : 2;
            bytes += 8 * shells * (width + 1);
            steps += shells * shells / 2 * (halfWidth * halfWidth + 2 * CallSteps);
        }

        return new(bytes, steps);
    }

    protected override IShellCode CreateShellCode(ShaperSpec spec, int budget) =>
        new HalvedShells(spec.Alphabet, spec.Length, budget, spec.Mantissa);
}
