using Radio.Host.Daemon;
using Radio.Link;
using Radio.Phy;
using Radio.Streaming;

namespace Radio.Host.Tests.Daemon;

public sealed class DemoTrafficTests
{
    [Theory]
    [InlineData("pas", false)]
    [InlineData("legacy-54", true)]
    [InlineData("vht20-mcs3", true)]
    [InlineData("vht40-mcs7,shaper=ess,rate=2", false)]
    [InlineData("vht80-mcs9", true)]
    [InlineData("he20-mcs7", true)]
    [InlineData("adaptive,qam=64,code-rate=5/6,shaped-bits=2,k=412", false)]
    public void EveryModeHasACounterpartOfTheOtherKindOnItsTones(string text, bool shaped)
    {
        Mode own = Mode.Parse(text);
        using var traffic = new DemoTraffic(() => own);

        Packet packet = Assert.IsType<Packet>(traffic.Read(TimeSpan.Zero));

        Mode other = Mode.Parse((string)packet.Metadata[TransmitPipeline.ModeKey]);
        Assert.Equal(shaped, other.IsShaped);
        Assert.Same(own.Layout.Tones, other.Layout.Tones);
    }
}
