using Radio.Channels;
using Radio.Phy;
using Radio.Phy.Waveform;
using Radio.Streaming;

namespace Radio.Experiments.Tests;

public class LinkDiagnosisTests
{
    [Theory]
    [InlineData(-110, -90, 0, 20e6, "all but silent")]
    [InlineData(-60, -40, 0, 20e6, "only noise")]
    [InlineData(-43.5, -40, 0, 20e6, "too weak")]
    [InlineData(6, -20, 0, 20e6, "overloaded")]
    [InlineData(-20, -40, 2e6, 20e6, "off centre")]
    [InlineData(-20, -40, 0, 5e6, "narrower")]
    [InlineData(-20, -40, 0, 20e6, "other stations")]
    public void EachFaultGetsItsAdvice(double levelDb, double noiseDb, double offset, double width, string advice) =>
        Assert.Contains(advice, LinkDiagnosis.Of(Read(levelDb, noiseDb, offset, width), new()).Advice);

    [Fact]
    public void LevelsAndOffsetAreMeasuredWithoutDecoding()
    {
        LinkReading reading = Read(-20, -40, -1.5e6, 20e6);

        Assert.Equal(0, reading.Frames);
        Assert.Equal(-40, reading.NoiseDb, 1.0);
        Assert.InRange(reading.StrongestDb, -20, -18);
        Assert.Equal(-30, reading.DcDb, 0.5);
        Assert.Equal(-1.5e6, reading.SignalOffsetHz!.Value, 0.15e6);
        Assert.Equal(16.6e6, reading.SignalWidthHz!.Value, 1e6);
        Assert.Contains("carrier offset about -1.", LinkDiagnosis.Of(reading, new()).Facts);
    }

    [Theory]
    [InlineData(ExperimentRole.Both)]
    [InlineData(ExperimentRole.Receive)]
    internal void AWaitingRunSaysWhy(ExperimentRole role)
    {
        using var folder = new TempFolder();
        using var stop = new CancellationTokenSource(Eventually.Patience);
        using var air = new AirLink(lossDb: 60, noiseDb: -40);
        string stage = "";
        var options = new ExperimentOptions
        {
            Sink = role == ExperimentRole.Both ? air : null,
            Source = air,
            Folder = folder.Root,
            Progress = progress =>
            {
                if ((stage = progress.Stage).Contains("Seen"))
                {
                    stop.Cancel();
                }
                else if (role == ExperimentRole.Receive)
                {
                    air.Write(new Iq[4096], endOfBurst: true, stop.Token);
                }
            },
        };

        Assert.ThrowsAny<OperationCanceledException>(() => ExperimentRunner.Run(new(), options, stop.Token));
        Assert.Matches("^waiting.*input -4. dBFS, no clipping; 0 preambles.*only noise", stage);
    }

    private static LinkReading Read(double levelDb, double noiseDb, double offset, double width)
    {
        var transmitter = new SampledTransmitter(new(20e6, width));
        var mode = Mode.Parse("legacy-6");
        var random = new SeededRandom(1);
        var frame = new Iq[transmitter.SampleCount(mode, 100) + 1000];
        var air = new List<Iq>();
        for (int i = 0; i < 30; i++)
        {
            byte[] payload = new byte[96];
            random.Fill(payload);
            transmitter.Transmit(mode, Fcs.Append(payload), frame);
            air.AddRange(frame);
        }

        Iq[] samples = [.. air.Select(sample => sample * (float)Decibels.ToAmplitude(levelDb))];
        new Mixer(offset / 20e6).Shift(samples, 0);
        WhiteNoise.Add(samples, Decibels.ToPower(noiseDb), ref random);
        FrontEnd.AddOffset(samples, new((float)Decibels.ToAmplitude(noiseDb + 10), 0));
        FullScale.Limit(samples);

        var receiver = new Receiver(new(), _ => { });
        var meter = new LinkMeter(new(20e6, 0, hasFullScale: true), receiver.Counters, 1);
        meter.OnSamples(samples);
        receiver.Push(samples);
        return meter.Read();
    }
}
