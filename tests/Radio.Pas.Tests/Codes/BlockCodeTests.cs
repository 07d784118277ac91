using Radio.Shaping;

namespace Radio.Pas.Tests;

public class BlockCodeTests
{
    [Fact]
    public void ABlockThatNoCompositionHoldsIsSentPlainAndItsEnergyIsKnown()
    {
        const int Bits = 7;
        var code = new BlockCode(new(ShaperKind.Ccdm, 8, 5, Bits));
        (byte[] levels, ulong[] back) = (new byte[5], new ulong[1]);
        double energy = 0;
        for (ulong index = 0; index < 1 << Bits; index++)
        {
            code.Shaper.Shape([index], levels);
            Assert.True(code.Shaper.TryDeshape(levels, back));
            Assert.Equal(index, back[0]);
            energy += levels.Sum(level => (2 * level + 1) * (2 * level + 1));
        }

        Assert.Equal(energy / (1 << Bits), code.Energy, 1e-9);
        Assert.False(code.Shaper.TryDeshape([0, 0, 0, 2, 0], back));
    }
}
