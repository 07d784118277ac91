using Radio.Input;

namespace Radio.Core.Tests;

public class KnownNamesTests
{
    [Theory]
    [InlineData("recieve", "transmit receive both", "Did you mean 'receive'?")]
    [InlineData("bth", "transmit receive both", "Did you mean 'both'?")]
    [InlineData("psa", "pas legacy-6", "Did you mean 'pas'?")]
    [InlineData("exprimnt", "experiment report", "Did you mean 'experiment'?")]
    [InlineData("--freq", "--frames --frequency", "Did you mean '--frequency'?")]
    [InlineData("legacy-55", "legacy-6 legacy-54 legacy-54", "Did you mean 'legacy-54'?")]
    [InlineData("--gain", "--rx-gain --tx-gain --mode", "The choices are --rx-gain, --tx-gain, --mode.")]
    [InlineData("--x-gain", "--rx-gain --tx-gain --mode", "Did you mean '--rx-gain' or '--tx-gain'?")]
    [InlineData("rx", "transmit receive both", "The choices are transmit, receive, both.")]
    [InlineData("rx", "tx trx", "The choices are tx, trx.")]
    [InlineData("version", "design decode", "The choices are design, decode.")]
    [InlineData("", "rate code", "The choices are rate, code.")]
    [InlineData("queue", "", "There are none to choose from.")]
    public void ANameIsSuggestedOnlyWhenItIsClose(string typed, string known, string hint) =>
        Assert.Equal(hint, KnownNames.Hint(typed, known.Split(' ', StringSplitOptions.RemoveEmptyEntries)));

    [Fact]
    public void NamesThatCountUpAreListedAsARange() =>
        Assert.Equal(
            "legacy-6, legacy-9, mcs8 to mcs11, a1, a2, pas",
            KnownNames.List(["legacy-6", "legacy-9", "mcs8", "mcs9", "mcs10", "mcs11", "a1", "a2", "pas"])
        );

    [Fact]
    public void VeryLongTextIsCloseToNothing() => Assert.Empty(KnownNames.Close(new string('a', 1_000_000), ["aaaa"]));
}
