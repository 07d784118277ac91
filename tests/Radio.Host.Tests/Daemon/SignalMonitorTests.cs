using Radio.Host.Dashboard;
using Radio.Phy;

namespace Radio.Host.Tests.Daemon;

public sealed class SignalMonitorTests
{
    [Fact]
    public void NothingIsMeasuredUntilAPageAsksAndThenOnlyNowAndThen()
    {
        var monitor = new SignalMonitor();
        monitor.OnSamples(new Iq[4096]);
        Assert.False(monitor.WantsDetail(1000));
        Assert.Empty(monitor.View().Spectrum.AverageDb);

        long start = Environment.TickCount64;
        int wanted = Enumerable.Range(0, 100_000).Count(_ => monitor.WantsDetail(1000));
        Assert.InRange(wanted, 1, 1 + (Environment.TickCount64 - start) / 15);
    }

    [Fact]
    public void APanelShowsTheModeThatCarriesTheMostBytes()
    {
        var frames = new List<ReceivedFrame>();
        var receiver = new Receiver(new() { MeasureDetail = true }, frames.Add);
        foreach ((string mode, int length) in ((string, int)[])[("legacy-6", 10), ("legacy-54", 500), ("legacy-6", 10)])
        {
            receiver.Push([
                .. new Iq[400],
                .. new Transmitter().Transmit(Mode.Parse(mode), Fcs.Append(new byte[length])),
                .. new Iq[400],
            ]);
        }

        var monitor = new SignalMonitor();
        monitor.View();
        frames.ForEach(monitor.OnFrame);
        Assert.Equal(("legacy-54", 3), (monitor.View().Uniform!.Mode, monitor.View().FrameCount));
    }

    [Fact]
    public void AToneShowsAtItsFrequencyAndLevelWhateverElseIsInTheStream()
    {
        var meter = new SpectrumMeter();
        meter.Add([.. Enumerable.Range(0, 1024).Select(n => Iq.Rotation(-Math.Tau * n / 4) * 0.1f)]);
        meter.Add([.. Enumerable.Repeat(new Iq(float.NaN, float.PositiveInfinity), 1024)]);
        double[] levels = meter.View(20e6).AverageDb;

        Assert.Equal((levels.Length / 4, -20), levels.Index().MaxBy(bin => bin.Item));
    }

    [Theory]
    [InlineData("pas")]
    [InlineData("pas,qam=256,rate=3")]
    [InlineData("legacy-54,shaper=ess,rate=2")]
    [InlineData("adaptive,qam=1024,code-rate=5/6,shaped-bits=2,k=400")]
    [InlineData("legacy-24")]
    public void TheHistogramOfCleanFramesIsTheShapersDistribution(string text)
    {
        Mode mode = Mode.Parse(text);
        var meter = new ConstellationMeter();
        var sample = ConstellationSample.Of(mode);
        var receiver = new Receiver(new() { MeasureDetail = true }, frame =>
            meter.Add(sample, frame.Constellation.Span)
        );
        var random = new SeededRandom(3);
        byte[] payload = new byte[1500];
        for (int frame = 0; frame < 5; frame++)
        {
            random.Fill(payload);
            receiver.Push([.. new Iq[400], .. new Transmitter().Transmit(mode, Fcs.Append(payload)), .. new Iq[400]]);
        }

        ConstellationView view = meter.View()!;
        Assert.Equal(text == "legacy-24" ? [0.5, 0.5] : view.Pmf, view.Histogram, (expected, actual) =>
            Math.Abs(expected - actual) < 0.025
        );
    }
}
