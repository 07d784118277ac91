namespace Radio.Phy.Tests.Air;

/// <summary>Frames whose short training cannot be detected.</summary>
public class CoveredStartTests
{
    [Theory]
    [InlineData(100, 20e3, 0)]
    [InlineData(100, -230e3, 0)]
    [InlineData(160, 20e3, 3)]
    public void AnAckMayStartUnderAStrongerFramesTail(int covered, double cfo, float dc)
    {
        var scene = new Scene();
        for (int i = 0; i < 32; i++)
        {
            scene.Gap(401).Frame("legacy-12", 100, levelDb: 20);
            scene.Frame("legacy-12", 14, at: scene.Samples.Count - covered);
        }

        scene.Gap(100).Change((x, n) => x * Iq.Rotation(Math.Tau * cfo / 20e6 * n) + new Iq(dc, 0));
        List<ReceivedFrame> frames = scene.Noise(15).Receive();

        Assert.Equal(scene.Sent, frames.Select(Scene.Hex));
        Assert.Equal(64, scene.Counters!.Detections);
        Assert.InRange(frames.Where(frame => frame.Psdu.Length == 14).Average(frame => frame.LevelDb), -0.5, 0.5);
    }

    [Theory]
    [InlineData(30f, 100)]
    [InlineData(0.03f, 100)]
    [InlineData(0f, 160)]
    public void TheGainMayStepLateInTheShortTraining(float firstGain, int step)
    {
        Scene scene = new Scene().Frames("legacy-24", 14, 32, gap: 401).Noise(20);
        foreach (int start in scene.Starts)
        {
            for (int n = start - 100; n < start + step; n++)
            {
                scene.Samples[n] *= firstGain;
            }
        }

        scene.AssertAllDelivered();
    }

    [SkippableFact]
    public void TheRecordingByAirHoldsTwoAcksBeyondItsList()
    {
        Recording recording = Recording.In("recorded").Single(each => each.Name == "radiated_dot11n_19.5mbps");

        List<ReceivedFrame> frames = Scene.Receive(recording.Samples, new(), 4096, out ReceiverCounters counters);

        Assert.Equal(recording.Psdus.Length + 2, frames.Count);
        Assert.All([1837, 7009, 16661], start =>
            Assert.StartsWith("d400", Scene.Hex(frames.Single(frame => Math.Abs(frame.Sample - start) < 4)))
        );
        Assert.Equal((0, 0, 3), (counters.BadFcs, counters.BadHeaders, counters.MultiStream));
    }
}
