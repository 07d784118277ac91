using Radio.Shaping;

namespace Radio.Pas;

/// <summary>
/// A frame's shaped amplitudes as full shaping blocks and one shorter last block, which may be empty.
/// </summary>
internal readonly record struct BlockPlan(int FullBlocks, int LastLength, int LastBits, int Amplitudes, int DataBits)
{
    /// <param name="scheme">A shaped scheme.</param>
    /// <param name="amplitudes">Amplitudes that the shaper sets.</param>
    /// <param name="unshaped">
    /// Amplitudes that the code's tail takes from the last block. Each frees s encoder inputs for data, so the
    /// block carries less.
    /// </param>
    public static BlockPlan Of(CodingScheme scheme, int amplitudes, int unshaped = 0)
    {
        ShaperSpec full = scheme.Shaper!;
        (int blocks, int rest) = Math.DivRem(amplitudes, full.Length);
        int bits = Math.Max(0, scheme.ShapingRate.CeilingOf(rest + unshaped) - unshaped * scheme.ShapedBits);
        return new(blocks, rest, bits, amplitudes, blocks * full.Bits + bits);
    }
}
