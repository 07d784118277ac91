namespace Radio.Experiments.Tests;

public class ScheduleSenderTests
{
    [Fact]
    public void FramesAndMarkersFitWhereverABatchEnds()
    {
        ExperimentPlan plan = new ExperimentPlan().WithModes(["legacy-6"]);
        using var nowhere = new AirLink(0, 0) { Drops = _ => true };
        long written = 0;
        for (int payload = 100; payload < 400; payload += 7)
        {
            var sender = new ScheduleSender(plan with { Payload = payload }, [new("legacy-6", 1, 0)], nowhere);
            for (int block = 0; block < 6; block++)
            {
                Assert.Equal(
                    0,
                    sender.SendBlock(block, -20, turns: 1 + block, [], CancellationToken.None)[0].MeanDb,
                    0.5
                );
            }

            written += sender.SamplesWritten;
        }

        Assert.Equal(nowhere.Dropped, written);
    }
}
