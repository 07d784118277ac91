using Radio.Phy;

namespace Radio.Simulation.Tests;

public class IdealReceiverTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void EachSubcarrierGetsTheNoiseThatItsGainLeavesAndTheDecoderIsToldSo(bool boxMuller)
    {
        Iq[] response = [new(1, 0), new(0, 2), new(0.3f, -0.4f)];
        float[] expected = [10, 40, 2.5f];
        var frame = new Probe();
        var points = new Iq[response.Length * 20_000];
        var random = new SeededRandom(1);

        new IdealReceiver(boxMuller ? NoiseSource.BoxMuller : NoiseSource.Ziggurat).Delivers(
            frame,
            points,
            response,
            10,
            ref random
        );

        Assert.All(expected, (snr, tone) =>
        {
            Assert.Equal(snr, frame.Snrs[tone], 1e-4);
            Assert.Equal(1, snr * points.Chunk(response.Length).Average(symbol => symbol[tone].Power), 0.03);
        });
    }

    [Fact]
    public void SettingsOutOfRangeAreRefusedByName()
    {
        var sound = new SimulationSettings { Mode = Mode.Parse("pas"), SnrsDb = [15] };
        string Refusal(SimulationSettings settings) =>
            Assert.Throws<BadInputException>(() => Simulator.Run(settings)).Message;

        Assert.Contains("SnrsDb", Refusal(sound with { SnrsDb = [] }));
        Assert.Contains("SnrsDb", Refusal(sound with { SnrsDb = [15, double.NaN] }));
        Assert.Contains("Errors", Refusal(sound with { Errors = -1 }));
        Assert.Contains("MaxFrames", Refusal(sound with { MaxFrames = 0 }));
        Assert.Contains("Threads", Refusal(sound with { Threads = 0 }));
        Assert.Contains("Payload", Refusal(sound with { Payload = 3 }));
        Assert.Contains("indoors", Refusal(sound with { Channel = "indoors" }));
    }

    // Six symbols of 416 coded bits carry 2080, though one alone carries no whole number. SERVICE and the tail leave 257 bytes.
    [Fact]
    public void ADefaultFrameHasThePapersSizeAtAnyCodeRate() =>
        Assert.Equal(
            8 * 257,
            new RadioFrame(Mode.Parse("adaptive,qam=256,code-rate=5/6"), payload: null, exact: false).DataBits
        );

    private sealed class Probe : ISimulatedFrame
    {
        public float[] Snrs { get; private set; } = [];

        public int Points => throw new NotSupportedException();

        public int BitErrors => 0;

        public int DataBits => throw new NotSupportedException();

        public double MeasurePower() => throw new NotSupportedException();

        public void Send(ref SeededRandom random, Span<Iq> points) => throw new NotSupportedException();

        public bool Receive(ReadOnlySpan<Iq> equalised, ReadOnlySpan<float> snr)
        {
            Snrs = snr.ToArray();
            return true;
        }
    }
}
