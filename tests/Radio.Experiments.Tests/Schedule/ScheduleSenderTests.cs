namespace Radio.Experiments.Tests;

public class ScheduleSenderTests
{
    [Theory]
    [InlineData("legacy-6", 16, "awgn")]
    [InlineData("legacy-6", 4095, "sfo=-1000")]
    [InlineData("ht40-mcs3", 215, "awgn")]
    public void FramesAndMarkersFitWhereverABatchEnds(string mode, int payload, string channel)
    {
        ExperimentPlan plan = (new ExperimentPlan { Payload = payload }).WithModes([mode]).WithFlag("--channel", channel);
        using var nowhere = new AirLink(0, 0) { Drops = _ => true };
        var sender = new ScheduleSender(plan, [new(mode, 1, 0)], nowhere);
        for (int block = 0; block < 30; block++)
        {
            Assert.Equal(0, sender.SendBlock(block, -20, turns: 1 + block % 3, [], CancellationToken.None)[0].MeanDb, 0.5);
        }

        Assert.Equal(nowhere.Dropped, sender.SamplesWritten);
    }
}
