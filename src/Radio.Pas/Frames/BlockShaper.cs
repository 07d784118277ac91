using System.Runtime.InteropServices;
using Radio.Shaping;

namespace Radio.Pas;

/// <summary>
/// Turns the first data bits of a frame into the shaped bits of its shaped dimensions, block by block, and back.
/// </summary>
internal sealed class BlockShaper(CodingScheme scheme, Workspace work)
{
    private readonly ShaperSpec spec = scheme.Shaper!;
    private readonly BlockCode full = new(scheme.Shaper!);
    private readonly ulong[] index = new ulong[scheme.Shaper!.Bits / 64 + 4];
    private readonly EssBatches batches = new();

    // By length, which decides the bits too.
    private readonly BlockCode?[] lastBlocks = new BlockCode?[scheme.Shaper!.Length];

    public IReadOnlyList<double> Pmf => PartialShaper.Spread(full.Shaper.Pmf, scheme.UnshapedBits);

    /// <summary>The mean sum of the squared amplitudes.</summary>
    public double Energy(in BlockPlan plan) =>
        PartialShaper.Energy(
            plan.FullBlocks * full.Energy + (Last(plan)?.Energy ?? 0),
            plan.Amplitudes,
            scheme.UnshapedBits
        );

    public Span<byte> Shape(ReadOnlySpan<byte> data, in BlockPlan plan)
    {
        Span<byte> levels = work.Levels.TakeWithSlack(plan.Amplitudes);
        IShaper shaper = full.Shaper;
        if (shaper is EssShaper { TakesMany: true } ess)
        {
            batches.Shape(ess, data, plan.FullBlocks, levels);
        }
        else
        {
            for (int block = 0; block < plan.FullBlocks; block++)
            {
                Shape(shaper, data, block * spec.Bits, levels[(block * spec.Length)..]);
            }
        }

        if (Last(plan) is BlockCode last)
        {
            Shape(last.Shaper, data, plan.FullBlocks * spec.Bits, levels[(plan.FullBlocks * spec.Length)..]);
        }

        Span<byte> amplitudeBits = AmplitudeBits(plan);
        GrayLabels.ToAmplitudeBits(levels, plan.Amplitudes, scheme.ShapedBits + 1, amplitudeBits);
        return amplitudeBits;
    }

    /// <summary>The buffer that deshaping reads.</summary>
    public Span<byte> AmplitudeBits(in BlockPlan plan) =>
        work.AmplitudeBits.TakeBits(plan.Amplitudes * scheme.ShapedBits);

    /// <summary>A block outside the codebook gives zeros.</summary>
    public void Deshape(in BlockPlan plan, Span<byte> data)
    {
        Span<byte> levels = work.Levels.TakeWithSlack(plan.Amplitudes);
        GrayLabels.ToLevels(AmplitudeBits(plan), plan.Amplitudes, scheme.ShapedBits + 1, levels);
        IShaper shaper = full.Shaper;
        if (shaper is EssShaper { TakesMany: true } ess)
        {
            batches.Deshape(ess, levels, plan.FullBlocks, data);
        }
        else
        {
            for (int block = 0; block < plan.FullBlocks; block++)
            {
                Deshape(shaper, levels[(block * spec.Length)..], data, block * spec.Bits);
            }
        }

        if (Last(plan) is BlockCode last)
        {
            Deshape(last.Shaper, levels[(plan.FullBlocks * spec.Length)..], data, plan.FullBlocks * spec.Bits);
        }
    }

    private void Shape(IShaper shaper, ReadOnlySpan<byte> data, int position, Span<byte> levels) =>
        shaper.Shape(PackedBits.ReadLimbs(data, position, shaper.Bits, index), levels[..shaper.Length]);

    private void Deshape(IShaper shaper, ReadOnlySpan<byte> levels, Span<byte> data, int position)
    {
        _ = shaper.TryDeshape(levels[..shaper.Length], index.AsSpan(0, (shaper.Bits + 63) / 64));
        PackedBits.Copy(MemoryMarshal.AsBytes(index.AsSpan()), 0, data, position, shaper.Bits);
    }

    private BlockCode? Last(in BlockPlan plan)
    {
        if (plan.LastLength == 0)
        {
            return null;
        }

        ref BlockCode? known = ref lastBlocks[plan.LastLength];
        return known ??= new(spec with { Length = plan.LastLength, Bits = plan.LastBits, Composition = null });
    }
}
