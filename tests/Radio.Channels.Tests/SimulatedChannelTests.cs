namespace Radio.Channels.Tests;

public class SimulatedChannelTests
{
    private static readonly Iq[] Frame = [.. Enumerable.Repeat(new Iq(0.3f, 0.4f), 20_000)];

    [Fact]
    public void TheNoiseLiesTheSnrBelowTheFramesOwnPowerAndSurroundsIt()
    {
        Iq[] heard = new SimulatedChannel("awgn", 20e6, 1).Pass(Frame, 30, 0);

        int start = Array.FindIndex(heard, sample => sample.Power > 0.1);
        Assert.Equal(Frame.Length, heard.Count(sample => sample.Power > 0.1));
        Assert.InRange(start, 100, heard.Length - Frame.Length - 100);
        double noise = heard.Skip(start).Zip(Frame, (received, sent) => (received - sent).Power).Average();
        Assert.Equal(1, noise / 0.25e-3, 0.03);
        Assert.Equal(1, heard[..start].Average(sample => sample.Power) / noise, 0.2);
    }

    [Fact]
    public void AFrameDependsOnTheSeedAndItsNumberAlone()
    {
        const string Description = "hiperlan2-d,cfo=20k,sfo=100,phase-noise=100";
        var channel = new SimulatedChannel(Description, 20e6, 1);
        Iq[] first = channel.Pass(Frame, 20, 7);

        Assert.NotEqual(first, channel.Pass(Frame, 20, 8));
        Assert.NotEqual(first, new SimulatedChannel(Description, 20e6, 2).Pass(Frame, 20, 7));
        Assert.Equal(first, channel.Pass(Frame, 20, 7));
    }

    [Fact]
    public void BadInputIsRefused()
    {
        var channel = new SimulatedChannel("awgn", 20e6, 1);
        Assert.Throws<BadInputException>(() => new SimulatedChannel("indoors", 20e6, 1));
        Assert.Throws<BadInputException>(() => new SimulatedChannel("awgn", 20, 1));
        Assert.Throws<BadInputException>(() => channel.Pass(Frame, double.NaN, 0));
        Assert.Throws<BadInputException>(() => channel.Pass([], 10, 0));
        Assert.Throws<BadInputException>(() => channel.Pass(new Iq[10], 10, 0));
        Assert.Throws<BadInputException>(() => channel.Pass([new(float.NaN, 0)], 10, 0));
    }
}
