using Radio.Phy.Formats;
using Radio.Phy.Headers;

namespace Radio.Phy.Tests.Air;

public class ReceiverLimitTests
{
    [Theory]
    [InlineData(16, 0)]
    [InlineData(17, 1)]
    public void SixteenFramesMayBeOpenAtOnce(int frames, int givenUp)
    {
        Iq[] start = new Transmitter().Transmit(Mode.Parse("legacy-9"), new byte[4095])[..600];
        var receiver = new Receiver(new(), _ => { });

        for (int i = 0; i < frames; i++)
        {
            receiver.Push(start);
        }

        Assert.Equal((frames, givenUp), (receiver.Counters.Headers, receiver.Counters.Truncated));
    }

    // MCS 0 carries 26 bits a symbol, and 1362 data symbols follow the four of the HT preamble.
    [Theory]
    [InlineData(4423, 1, 0)]
    [InlineData(4424, 0, 1)]
    public void AHeaderMayNotAnnounceMoreThanLegacySignalCan(int length, int good, int bad)
    {
        Iq[] frame = new Transmitter().Transmit(Mode.Parse("ht20-mcs0"), new byte[100]);
        byte[] bits = new byte[HtSignal.Bits];
        new HtSignal(0, false, length, false, 0, false, false, 0).Write(bits);
        new PreambleWriter(CommonPreamble.Tones(1)).WriteSignal(bits, new Iq(0, 1), 1, frame);

        Scene.Receive(frame, new(), frame.Length, out ReceiverCounters counters);

        Assert.Equal((good, bad), (counters.Headers, counters.BadHeaders));
    }

    [Theory]
    [InlineData(0.9e-10f, 0)]
    [InlineData(1.1e-10f, 1)]
    [InlineData(0.9e10f, 1)]
    [InlineData(1.1e10f, 0)]
    public void FramesAreFoundOverTwentyDecadesOfMagnitude(float scale, int delivered) =>
        Assert.Equal(
            delivered,
            new Scene().Frames("legacy-54", 100, 1).Noise(30).Change((x, _) => x * scale).CountDelivered()
        );

    [Fact]
    public void SixteenTimesTheBandwidthIsAccepted() =>
        Assert.Equal([20e6], new ReceiverOptions { SampleRate = 320e6, Bandwidth = 20e6 }.Bandwidths());
}
