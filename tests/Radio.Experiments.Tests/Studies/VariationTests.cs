namespace Radio.Experiments.Tests;

public class VariationTests
{
    private static readonly ExperimentPlan Usual = ExperimentPlan.Parse(
        """{"modes":["legacy-54","pas,shaper=none","pas"],"channel":"cfo=20k"}"""
    );

    [Theory]
    [InlineData("n=48", "legacy-54 pas,shaper=none pas,n=48")]
    [InlineData("Shaper=ccdm", "legacy-54 pas,shaper=none pas,shaper=ccdm")]
    [InlineData("code=ldpc", "legacy-54 pas,shaper=none,code=ldpc pas,code=ldpc")]
    public void AModeKeyChangesOnlyTheArmsThatItAppliesTo(string text, string arms) =>
        Assert.Equal(arms, string.Join(' ', Applied(text).Arms.Select(arm => arm.Name)));

    [Fact]
    public void PlanAndChannelKeysKeepTheRest()
    {
        Assert.Equal(300, Applied("payload=300").Payload);
        Assert.Equal("awgn,cfo=20000,amplifier=6", Applied("amplifier=6").Channel!.ToString());
        Assert.Equal("rayleigh,cfo=1000", Applied("channel=rayleigh,cfo=1k;awgn").Channel!.ToString());
    }

    [Theory]
    [InlineData("n=24:24:96", "24 48 72 96")]
    [InlineData("target-fer = 0.1, 1e-2", "0.1 1e-2")]
    [InlineData("composition=1:2:3;4:5:6", "1:2:3 4:5:6")]
    public void ValuesAreListsOrRanges(string text, string values) =>
        Assert.Equal(values, string.Join(' ', Variation.Parse(text).Values));

    [Theory]
    [InlineData("paylod=1", "Did you mean 'payload'")]
    [InlineData("payload=100,100", "twice")]
    [InlineData("payload=1:1:201", "1 to 200 values")]
    [InlineData("code-length=648", "none of the arms")]
    [InlineData("doppler=10", "needs a fading model")]
    [InlineData("n=96,shaper=none;", "one value")]
    public void MistakesAreNamed(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Applied(text)).Message);

    private static ExperimentPlan Applied(string text)
    {
        var variation = Variation.Parse(text);
        return variation.Apply(Usual, variation.Values[0]);
    }
}
