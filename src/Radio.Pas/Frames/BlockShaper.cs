using System.Runtime.InteropServices;
using Radio.Shaping;

namespace Radio.Pas;

/// <summary>Turns the first data bits of a frame into the amplitude bits of its shaped dimensions, block by block, and back.</summary>
internal sealed class BlockShaper(CodingScheme scheme, Workspace work)
{
    private const int RememberedLastBlocks = 8;

    private readonly ShaperSpec spec = scheme.Shaper!;
    private readonly ShaperAndEnergy full = new(ShaperCache.Get(scheme.Shaper!));
    private readonly ulong[] index = new ulong[scheme.Shaper!.Bits / 64 + 4];
    private readonly List<ShaperAndEnergy> lastBlocks = [];

    public IReadOnlyList<double> Pmf => full.Shaper.Pmf;

    /// <summary>The mean sum of the squared amplitudes.</summary>
    public double Energy(in BlockPlan plan) => plan.FullBlocks * full.Energy + (Last(plan)?.Energy ?? 0);

    public Span<byte> Shape(ReadOnlySpan<byte> data, in BlockPlan plan)
    {
        Span<byte> levels = work.Levels.Take(plan.Amplitudes);
        for (int block = 0; block < plan.FullBlocks; block++)
        {
            Shape(full.Shaper, data, block * spec.Bits, levels[(block * spec.Length)..]);
        }

        if (Last(plan)?.Shaper is IShaper last)
        {
            Shape(last, data, plan.FullBlocks * spec.Bits, levels[(plan.FullBlocks * spec.Length)..]);
        }

        Span<byte> amplitudeBits = AmplitudeBits(plan);
        GrayLabels.ToAmplitudeBits(levels, plan.Amplitudes, scheme.BitsPerDimension, amplitudeBits);
        return amplitudeBits;
    }

    /// <summary>The buffer that <see cref="TryDeshape(in BlockPlan, Span{byte})"/> reads.</summary>
    public Span<byte> AmplitudeBits(in BlockPlan plan) => work.AmplitudeBits.TakeBits(plan.Amplitudes * (scheme.BitsPerDimension - 1));

    /// <summary>False if a block is outside the codebook. Its bits are then zero, and the other blocks are still deshaped.</summary>
    public bool TryDeshape(in BlockPlan plan, Span<byte> data)
    {
        Span<byte> levels = work.Levels.Take(plan.Amplitudes);
        GrayLabels.ToLevels(AmplitudeBits(plan), plan.Amplitudes, scheme.BitsPerDimension, levels);
        bool valid = true;
        for (int block = 0; block < plan.FullBlocks; block++)
        {
            valid &= TryDeshape(full.Shaper, levels[(block * spec.Length)..], data, block * spec.Bits);
        }

        if (Last(plan)?.Shaper is IShaper last)
        {
            valid &= TryDeshape(last, levels[(plan.FullBlocks * spec.Length)..], data, plan.FullBlocks * spec.Bits);
        }

        return valid;
    }

    private void Shape(IShaper shaper, ReadOnlySpan<byte> data, int position, Span<byte> levels)
    {
        int bits = shaper.Bits;
        Span<ulong> limbs = index.AsSpan(0, (bits + 63) / 64);
        for (int limb = 0; limb < limbs.Length; limb++)
        {
            limbs[limb] = PackedBits.ReadWord(data, position + 64 * limb) & (ulong.MaxValue >> Math.Max(0, 64 * (limb + 1) - bits));
        }

        shaper.Shape(limbs, levels[..shaper.Length]);
    }

    private bool TryDeshape(IShaper shaper, ReadOnlySpan<byte> levels, Span<byte> data, int position)
    {
        bool valid = shaper.TryDeshape(levels[..shaper.Length], index.AsSpan(0, (shaper.Bits + 63) / 64));
        if (!valid)
        {
            Array.Clear(index);
        }

        PackedBits.Copy(MemoryMarshal.AsBytes(index.AsSpan()), 0, data, position, shaper.Bits);
        return valid;
    }

    private ShaperAndEnergy? Last(in BlockPlan plan)
    {
        if (plan.LastLength == 0)
        {
            return null;
        }

        foreach (ShaperAndEnergy known in lastBlocks)
        {
            if (known.Shaper.Length == plan.LastLength && known.Shaper.Bits == plan.LastBits)
            {
                return known;
            }
        }

        if (lastBlocks.Count == RememberedLastBlocks)
        {
            lastBlocks.RemoveAt(0);
        }

        lastBlocks.Add(new(ShaperOrSphere(spec with { Length = plan.LastLength, Bits = plan.LastBits, Composition = null })));
        return lastBlocks[^1];
    }

    // A short block of constant composition, or of coarsely rounded shells, loses so much rate that it may not hold the bits.
    private static IShaper ShaperOrSphere(ShaperSpec last)
    {
        try
        {
            return ShaperCache.Get(last);
        }
        catch (BadInputException) when (last.Kind != ShaperKind.Ess)
        {
            return ShaperCache.Get(last with { Kind = ShaperKind.Ess });
        }
    }

    private sealed record ShaperAndEnergy(IShaper Shaper)
    {
        public double Energy { get; } = Shaper.EnergyInUse;
    }
}
