using System.Net;
using System.Net.Sockets;
using Radio.Streaming;

namespace Radio.Link.Tests;

public sealed class EndpointTests
{
    private readonly RecordedLog log = new();

    [Theory]
    [InlineData("inproc://iq", "Use tcp://")]
    [InlineData("127.0.0.1:5555", "tcp://127.0.0.1:5555")]
    [InlineData("tcp://127.0.0.1", "needs a port")]
    [InlineData("tcp://127.0.0.1:0", "needs a port")]
    [InlineData("tcp://127.0.0.1:65536", "needs a port")]
    [InlineData("tcp://*:5555", "bind=true")]
    [InlineData("tcp://127.0.0.1:5555?patern=sub", "Did you mean 'pattern'")]
    [InlineData("tcp://127.0.0.1:5555?pattern=pub", "pattern=sub")]
    [InlineData("tcp://127.0.0.1:5555?key=iq", "pattern=sub")]
    [InlineData("tcp://127.0.0.1:5555?tags=maybe", "true or false")]
    [InlineData("tcp://127.0.0.1:5555?tags=true&tags=false", "twice")]
    [InlineData("tcp://127.0.0.1:5555?queue=10001", "outside the range")]
    [InlineData("udp://127.0.0.1:5555", "samples cannot travel")]
    [InlineData("file://a?format=cs12", "cs16")]
    [InlineData(" ", "empty")]
    public void AWrongSampleAddressNamesTheSettingAndTheCause(string address, string cause)
    {
        string message = Assert
            .Throws<BadInputException>(() => Endpoints.CheckSampleSource(address, "--iq-in"))
            .Message;
        Assert.Contains("--iq-in", message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void NamesAreLimitedInLength()
    {
        Endpoints.CheckPacketSink($"tap://{new string('a', 15)}", "x");
        Assert.Throws<BadInputException>(() => Endpoints.CheckPacketSink($"tap://{new string('a', 16)}", "x"));
        Endpoints.CheckSampleSink($" TCP://LocalHost:65535?Pattern=PUB&queue=10000&key={new string('a', 255)}", "x");
        Assert.Throws<BadInputException>(() =>
            Endpoints.CheckSampleSink($"tcp://:1?pattern=pub&key={new string('a', 256)}", "x")
        );
    }

    [Fact]
    public void DamagedAddressesAreOnlyRefused() =>
        Mutations.AssertOnlyRefusals<BadInputException>(
            "tcp://[::1]:5555?pattern=pub&key=i%20q&tags&queue=1k"u8.ToArray(),
            2000,
            bytes => Endpoints.CheckSampleSink(System.Text.Encoding.Latin1.GetString(bytes), "x")
        );

    [Theory]
    [InlineData("tcp")]
    [InlineData("udp")]
    public void APortInUseIsNamed(string scheme)
    {
        string place = $"{scheme}://127.0.0.1:{Loopback.FreePort()}";
        string address = scheme == "tcp" ? $"{place}?bind=true" : place;
        using IPacketSource first = Endpoints.OpenPacketSource(address, log.Context());
        string message = Assert
            .Throws<RunFailedException>(() => Endpoints.OpenPacketSource(address, log.Context("--packets-in")))
            .Message;
        Assert.StartsWith($"--packets-in: cannot listen on {place}: the port is already in use.", message);
    }

    [Fact]
    public void ADatagramIsAPacket()
    {
        using var peer = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        int port = Loopback.FreePort();
        using IPacketSource source = Endpoints.OpenPacketSource($"udp://:{port}", log.Context());
        using IPacketSink sink = Endpoints.OpenPacketSink($"udp://{peer.Client.LocalEndPoint}", log.Context());
        Assert.Null(source.Read(TimeSpan.Zero));

        peer.Send([1, 2, 3], new IPEndPoint(IPAddress.Loopback, port));
        Assert.True(sink.TryWrite(source.Next()));

        IPEndPoint? sender = null;
        Assert.Equal([1, 2, 3], peer.Receive(ref sender));
    }

    [Fact]
    public void LimitingChangesAndCountsOnlySamplesOutsideFullScale()
    {
        Iq[] samples = Streams.Tone(37, 0.1, 0.9f);
        Iq[] expected = [.. samples];
        (samples[0], samples[20], samples[36]) = (new(1, -3), new(float.NaN, 0.5f), new(0, float.NegativeInfinity));
        (expected[0], expected[20], expected[36]) = (new(127f / 128, -127f / 128), new(0, 0.5f), new(0, -127f / 128));

        Assert.Equal(3, FullScale.Limit(samples));
        Assert.Equal(expected, samples);
    }
}
