using Radio.Host.Speed;
using Radio.Shaping;

namespace Radio.Benchmarks;

/// <summary>
/// The shapers, counted in amplitudes. Each run takes many indices, so that caches and branch predictors cannot learn
/// them.
/// </summary>
internal static class ShaperWorkloads
{
    private const int Blocks = 4096;

    public static Workload Shape(ShaperSpec spec)
    {
        IShaper shaper = Shapers.Create(spec);
        ulong[][] indices = DrawIndices(shaper.Bits);
        var levels = new byte[shaper.Length];
        return new Workload(Blocks * shaper.Length, () => Array.ForEach(indices, index => shaper.Shape(index, levels)));
    }

    public static Workload Deshape(ShaperSpec spec)
    {
        IShaper shaper = Shapers.Create(spec);
        byte[][] sequences = Array.ConvertAll(DrawIndices(shaper.Bits), index =>
        {
            var levels = new byte[shaper.Length];
            shaper.Shape(index, levels);
            return levels;
        });
        var found = new ulong[(shaper.Bits + 63) / 64];
        return new Workload(Blocks * shaper.Length, () =>
        {
            if (!Array.TrueForAll(sequences, levels => shaper.TryDeshape(levels, found)))
            {
                throw new InvalidOperationException("The shaper refused one of its own sequences.");
            }
        });
    }

    private static ulong[][] DrawIndices(int bits)
    {
        var random = new SeededRandom(1);
        ulong[] Draw() =>
            [
                .. Enumerable
                    .Range(0, (bits + 63) / 64)
                    .Select(limb => random.NextUInt64() >> Math.Max(64 * (limb + 1) - bits, 0)),
            ];
        return [.. Enumerable.Range(0, Blocks).Select(_ => Draw())];
    }
}
