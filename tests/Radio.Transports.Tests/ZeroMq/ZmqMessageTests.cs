using System.Buffers;
using System.Runtime.InteropServices;
using NetMQ;
using NetMQ.Sockets;
using Radio.Link;
using Radio.Streaming;
using Radio.Transports.ZeroMq;
using static Radio.Tests.Support.Streams;

namespace Radio.Transports.Tests.ZeroMq;

/// <summary>What a source makes of each message that a peer may send. The peer is NetMQ.</summary>
public sealed class ZmqMessageTests : IDisposable
{
    private readonly RecordedLog log = new();
    private readonly string address = Loopback.FreeZmqAddress();
    private readonly List<(int At, long Lost)> gaps = [];
    private readonly PushSocket peer = new();

    public ZmqMessageTests() => peer.Bind(address);

    public void Dispose() => peer.Dispose();

    [Fact]
    public void EmptyMessagesAreIgnoredAndPartsAreJoined()
    {
        using ISampleSource source = Open("");
        peer.SendFrameEmpty();
        peer.SendMoreFrame(Plain(3, 0)).SendFrame(Plain(4, 3));
        AssertSame(Ramp(7), source.Take(7, gaps));
        Assert.Empty(gaps);
        Assert.Empty(log.Lines);
    }

    [Theory]
    [InlineData("odd", "", "not a whole number of 8-byte samples")]
    [InlineData("tagged", "", "Add tags=true")]
    [InlineData("tagged, a multiple of 8", "", "Add tags=true")]
    [InlineData("plain", "tags=true", "Pass Tags on")]
    [InlineData("cut header", "tags=true", "malformed")]
    [InlineData("huge", "", "over the limit")]
    public void ABadMessageIsAWarningAndAGapAndTheStreamGoesOn(string kind, string options, string advice)
    {
        using ISampleSource source = Open(options);
        byte[] bad = kind switch
        {
            "odd" => new byte[13],
            "plain" => Plain(4, 100),
            "tagged" => Tagged(0, 4),
            "cut header" => Tagged(0, 4)[..12],
            "huge" => new byte[ZmqSampleSource.MaxMessageBytes + 8],
            _ => Tagged(0, 4, new StreamTag(0, "abcd", 1, false)),
        };
        Assert.Equal(kind.EndsWith('8') || kind is "plain" or "huge", bad.Length % 8 == 0);
        peer.SendFrame(bad);
        peer.SendFrame(bad);
        peer.SendFrame(options == "" ? Plain(5, 0) : Tagged(0, 5));

        AssertSame(Ramp(5), source.Take(5, gaps));
        Assert.Equal([(0, 0L)], gaps);
        Assert.Contains(advice, Assert.Single(log.Lines));
        Assert.StartsWith("--iq-in: ", log.Text);
    }

    [Fact]
    public void AMessageAtTheLimitIsRead()
    {
        using ISampleSource source = Open("");
        peer.SendFrame(new byte[ZmqSampleSource.MaxMessageBytes]);
        Assert.Equal(ZmqSampleSource.MaxMessageBytes / 8, source.Take(ZmqSampleSource.MaxMessageBytes / 8).Length);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 0)]
    public void PastFourTimesTheLimitAMessageNeverReachesUsAndLaterOnesDo(int excess, int rejected)
    {
        using IPacketSource source = Endpoints.OpenPacketSource(address, log.Context());
        peer.SendFrame(new byte[4 * ZmqPacketSource.MaxMessageBytes + excess]);

        // The connection is closed, and what was already written to it is lost.
        Eventually.True(
            () => peer.TrySendFrame(PmtTests.Serialise(new Packet(new byte[5]))) && source.Read(Moment) is not null,
            "a later packet"
        );
        Assert.Equal(rejected, source.Rejected);
        Assert.Equal(excess > 0, log.Text.Contains("closed the connection"));
    }

    [Fact]
    public void AJumpInTheIndexIsAGapOfKnownSize()
    {
        using ISampleSource source = Open("tags=true");
        peer.SendFrame(Tagged(1000, 10));
        peer.SendFrame(Tagged(1010, 10));
        peer.SendFrame(Tagged(1500, 10));
        source.Take(30, gaps);
        Assert.Equal([(20, 480L)], gaps);
    }

    [Fact]
    public void ANewTimeTagSizesAnOverflowInsideAMessage()
    {
        static StreamTag Time(ulong item, double fraction) =>
            new(item, "rx_time", new PmtTuple([1_700_000_000UL, fraction]), "radio");
        using ISampleSource source = Open("tags=true");
        peer.SendFrame(
            Tagged(
                0,
                100,
                Time(0, 0.25),
                Time(20, 0.25 + 20 / 20e6),
                Time(60, 0.25 + 5060 / 20e6),
                new StreamTag(0, "rx_rate", 10e6, false)
            )
        );

        Assert.Equal(1_700_000_000_250_000_000, source.Read(new Iq[1], Eventually.Patience).TimeNs);
        AssertSame(Ramp(99, 1), source.Take(99, gaps));
        Assert.Equal([(59, 5000L)], gaps);
        Assert.Contains("says 10 MS/s, but the sample rate here is 20 MS/s", log.Text);
    }

    [Fact]
    public void DamagedTaggedMessagesNeverStopTheStream()
    {
        using ISampleSource source = Open("tags=true&queue=2000");
        byte[] sound = Tagged(
            7,
            4,
            new StreamTag(8, "rx_time", new PmtTuple([1UL, 0.5]), false),
            new StreamTag(9, "rx_time", new PmtTuple([2UL, 0.5]), false)
        );
        Mutations.Of(sound, 900).Append(Tagged(12345, 1)).ToList().ForEach(message => peer.SendFrame(message));
        Eventually.True(() => source.Take(1, gaps)[0].I == 12345, "the last message", pauseMilliseconds: 0);
        Assert.All(gaps, gap => Assert.True(gap.Lost >= 0));
    }

    [Theory]
    [InlineData("", 2, "Add key=iq2")]
    [InlineData("&key=iq", 1, "")]
    public void KeysAreNeverReadAsSamples(string option, int expected, string advice)
    {
        string published = Loopback.FreeZmqAddress();
        using var publisher = new XPublisherSocket($"@{published}");
        using ISampleSource source = Endpoints.OpenSampleSource($"{published}?pattern=sub{option}", log.Context());
        Eventually.True(
            () => source.Read(new Iq[1], Moment).Count == 0 && publisher.TrySkipFrame(),
            "the subscription"
        );
        publisher.SendMoreFrame("iq2-8byt").SendFrame(Plain(1, 2));
        publisher.SendMoreFrame("iq").SendFrame(Plain(1, 1));
        AssertSame(Ramp(1, expected), source.Take(1));
        Assert.Contains(advice, log.Text);
    }

    [Fact]
    public async Task AReplyHoldsNoMoreThanWasAskedForAndAnEmptyRequestTakesWhatIsReady()
    {
        string served = Loopback.FreeZmqAddress();
        using ISampleSink sink = Endpoints.OpenSampleSink($"{served}?pattern=rep", log.Context());
        using var requester = new RequestSocket($">{served}");
        Task writing = Eventually.InBackground(() => sink.Write(Ramp(100), endOfBurst: true, CancellationToken.None));
        foreach (
            (byte[] request, byte[] expected) in new[]
            {
                (new byte[] { 30, 0, 0, 0 }, Plain(30, 0)),
                ([], Plain(70, 30)),
            }
        )
        {
            requester.SendFrame(request);
            Assert.True(requester.TryReceiveFrameBytes(Eventually.Patience, out byte[]? reply));
            Assert.Equal(expected, reply);
        }

        await writing;
    }

    [Fact]
    public void MessagesThatAreNotPdusAreCountedAndSkipped()
    {
        using IPacketSource source = Endpoints.OpenPacketSource(address, log.Context("--packets-in"));
        const int Overhead = 10;
        peer.SendFrame([0x07, 0x09]);
        peer.SendFrame(PmtTests.Serialise("hello"));
        peer.SendFrame(PmtTests.Serialise(new PmtPair(null, Ramp(2))));
        peer.SendFrame(PmtTests.Serialise(new Packet(new byte[ZmqPacketSource.MaxMessageBytes - Overhead + 1])));
        peer.SendFrame(PmtTests.Serialise(new Packet(new byte[ZmqPacketSource.MaxMessageBytes - Overhead])));

        Assert.Equal(ZmqPacketSource.MaxMessageBytes - Overhead, source.Next().Bytes.Length);
        Assert.Equal(4, source.Rejected);
        Assert.StartsWith("--packets-in: skipped a message that is not a PDU", log.Text);
    }

    private static byte[] Plain(int count, int first) => MemoryMarshal.AsBytes(Ramp(count, first).AsSpan()).ToArray();

    private static byte[] Tagged(int first, int count, params StreamTag[] tags)
    {
        var header = new ArrayBufferWriter<byte>();
        TagHeader.Write((ulong)first, tags, header);
        return [.. header.WrittenSpan, .. Plain(count, first)];
    }

    private ISampleSource Open(string options) => Endpoints.OpenSampleSource($"{address}?{options}", log.Context());
}
