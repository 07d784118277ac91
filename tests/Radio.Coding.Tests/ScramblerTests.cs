namespace Radio.Coding.Tests;

[Trait("Category", "Kernel")]
public class ScramblerTests
{
    [Fact]
    public void AllOnesGivesTheSequenceThatTheStandardPrints()
    {
        byte[] expected = TestChannel.Bits(
            "00001110 11110010 11001001 00000010 00100110 00101110 10110110 00001100 "
                + "11010100 11100111 10110100 00101010 11111010 01010001 10111000 1111111 0"
        );
        var bytes = new byte[16];
        Scrambler.Apply(bytes, 127);
        Assert.Equal(TestChannel.Pack(expected), bytes);
    }

    [Fact]
    public void EveryStateMatchesTheShiftRegisterAndIsRecoveredFromItsFirstBits()
    {
        for (int start = 1; start <= 127; start++)
        {
            var bits = new byte[8 * (3 * start + 1)];
            int state = start;
            for (int i = 0; i < bits.Length; i++)
            {
                bits[i] = (byte)(((state >> 6) ^ (state >> 3)) & 1);
                state = ((state << 1) | bits[i]) & 127;
            }

            var bytes = new byte[bits.Length / 8];
            Assert.Equal(state, Scrambler.Apply(bytes, start));
            Assert.Equal(TestChannel.Pack(bits), bytes);
            Assert.Equal(start, Scrambler.StateFromFirstBits(bytes[0]));
        }
    }

    [Fact]
    public void SevenZerosComeFromNoState() => Assert.Equal(0, Scrambler.StateFromFirstBits(0));

    [Theory]
    [InlineData(0)]
    [InlineData(128)]
    public void StatesOutsideTheRangeAreRefused(int state) =>
        Assert.Throws<ArgumentOutOfRangeException>(() => Scrambler.Apply(new byte[1], state));
}
