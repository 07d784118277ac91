using System.Net;
using System.Net.Sockets;
using Radio.Link;
using Radio.Streaming;
using Radio.Transports.ZeroMq;
using static Radio.Tests.Support.Streams;

namespace Radio.Transports.Tests.ZeroMq;

/// <summary>Our two ends against each other: start order, restarts and closing. The wire format is tested against GNU Radio.</summary>
public sealed class ZmqPatternTests
{
    private readonly RecordedLog log = new();
    private readonly string address = Loopback.FreeZmqAddress();

    public static TheoryData<string, string> Patterns =>
        new()
        {
            { "pattern=push", "pattern=pull" },
            { "pattern=pub&key=iq", "pattern=sub&key=iq" },
            { "pattern=rep", "pattern=req" },
            { "pattern=push&bind=false", "pattern=pull&bind=true" },
            { "pattern=pub&bind=false", "pattern=sub&bind=true" },
            { "pattern=rep&bind=false", "pattern=req&bind=true" },
        };

    [Theory]
    [MemberData(nameof(Patterns))]
    public async Task AReaderThatStartsFirstOutlivesARestartOfTheWriter(string output, string input)
    {
        using ISampleSource source = Endpoints.OpenSampleSource($"{address}?{input}&tags=true", log.Context());
        Assert.Equal(default, source.Read(new Iq[1], Moment));
        var gaps = new List<(int At, long Lost)>();
        for (int run = 0; run < 2; run++)
        {
            Task writing = Eventually.InBackground(() => Send($"{output}&tags=true", Ramp(20000, run)));
            AssertSame(Ramp(20000, run), source.Take(20000, gaps));
            await writing;
        }

        Assert.Equal([(0, 0L)], gaps);
    }

    [Theory]
    [MemberData(nameof(Patterns))]
    public async Task AWriterThatStartsFirstOutlivesARestartOfTheReader(string output, string input)
    {
        using ISampleSink sink = OpenSink(output);
        using var stop = new CancellationTokenSource();
        Task writing = Eventually.InBackground(() =>
        {
            while (true)
            {
                sink.Write(Ramp(100), endOfBurst: true, stop.Token);
                Thread.Sleep(5);
            }
        });
        for (int run = 0; run < 2; run++)
        {
            using ISampleSource source = Endpoints.OpenSampleSource($"{address}?{input}", log.Context());
            AssertSame(Ramp(100), source.Take(100));
        }

        await stop.CancelAsync();
        await Assert.ThrowsAsync<OperationCanceledException>(() => writing);
    }

    [Fact]
    public async Task ClosingKeepsTheTailForASlowReader()
    {
        const int Messages = 400;
        Iq[] message = Ramp(ZmqSampleSink.MessageSamples);
        using ISampleSource source = Endpoints.OpenSampleSource($"{address}?queue=2", log.Context());
        Task writing = Eventually.InBackground(() => Send("", [.. Enumerable.Repeat(message, Messages)]));
        for (int i = 0; i < Messages; i++)
        {
            AssertSame(message, source.Take(message.Length));
            Thread.Sleep(writing.IsCompleted ? 0 : 5);
        }

        await writing;
    }

    [Theory]
    [InlineData("push", "pull", 1)]
    [InlineData("pub", "sub", 2)]
    [InlineData("rep", "req", 1)]
    public void TwoReadersShareThePacketsOrEachGetThemAll(string output, string input, int copies)
    {
        using IPacketSink sink = Endpoints.OpenPacketSink($"{address}?pattern={output}", log.Context());
        using IPacketSource first = Endpoints.OpenPacketSource($"{address}?pattern={input}", log.Context());
        using IPacketSource second = Endpoints.OpenPacketSource($"{address}?pattern={input}", log.Context());
        IPacketSource[] readers = [first, second];
        List<byte>[] received =
        [
            [],
            [],
        ];
        bool ReadUntil(Func<bool> done)
        {
            for (int i = 0; i < readers.Length; i++)
            {
                received[i].AddRange(readers[i].Read(TimeSpan.Zero)?.Bytes.ToArray() ?? []);
            }

            return done();
        }

        Eventually.True(
            () => sink.TryWrite(new Packet(new byte[1])) && ReadUntil(() => received.All(got => got.Count > 0)),
            "both readers"
        );
        Assert.All(Enumerable.Range(1, 10), i => Assert.True(sink.TryWrite(new Packet(new[] { (byte)i }))));
        IEnumerable<int> numbered = received.SelectMany(got => got).Where(i => i > 0).Select(i => (int)i).Order();
        Eventually.True(() => ReadUntil(() => numbered.Count() >= 10 * copies), "the packets");

        Assert.Equal(Enumerable.Range(1, 10).SelectMany(i => Enumerable.Repeat(i, copies)), numbered);
        Assert.All(received, got => Assert.Contains(got, i => i > 0));
    }

    [Fact]
    public async Task FlushingForAReaderThatNeverReadsCanBeCancelled()
    {
        using ISampleSource source = Endpoints.OpenSampleSource($"{address}?queue=1", log.Context());
        ISampleSink sink = OpenSink("queue=2000");
        await Eventually.InBackground(() =>
            sink.Write(new Iq[ZmqSampleSink.MessageSamples * 800], endOfBurst: true, CancellationToken.None)
        );

        using var impatient = new CancellationTokenSource(200);
        Assert.Throws<OperationCanceledException>(() => sink.Flush(impatient.Token));
        sink.Dispose();
        Assert.Contains("that the reader had not taken", log.Text);
    }

    [Fact]
    public void AContinuousStreamHasZerosAroundWholeBursts()
    {
        var context = new EndpointContext("--iq-out", 100e3, log);
        using ISampleSink sink = Endpoints.OpenSampleSink($"{address}?continuous=true&tags=true", context);
        using ISampleSource source = Endpoints.OpenSampleSource($"{address}?tags=true", context);
        var gaps = new List<(int At, long Lost)>();
        AssertSame(new Iq[1000], source.Take(1000, gaps));

        sink.Write(Ramp(50, 1), endOfBurst: false, CancellationToken.None);

        // While the burst is open the stream must run dry, since zeros would break it.
        List<Iq> heard = [];
        var block = new Iq[10_000];
        Eventually.True(
            () =>
            {
                SampleRead read = source.Read(block, 2 * Moment);
                Assert.False(read.Gap);
                Keep(block[..read.Count]);
                return read.Count == 0;
            },
            "the stream to pause",
            pauseMilliseconds: 0
        );
        sink.Write(Ramp(50, 51), endOfBurst: true, CancellationToken.None);

        Eventually.True(
            () =>
            {
                Keep(source.Take(1, gaps));
                return heard.Count >= 1100;
            },
            "the burst and the zeros after it",
            pauseMilliseconds: 0
        );
        AssertSame([.. Ramp(100, 1), .. new Iq[1000]], [.. heard]);
        Assert.Empty(gaps);

        void Keep(Iq[] samples) =>
            heard.AddRange(heard.Count > 0 ? samples : samples.SkipWhile(sample => sample == default));
    }

    [Theory]
    [InlineData("push", "pull")]
    [InlineData("pub", "sub")]
    [InlineData("rep", "req")]
    public void PacketsWaitForALateReaderInABoundedQueue(string output, string input)
    {
        using IPacketSink sink = Endpoints.OpenPacketSink($"{address}?pattern={output}&queue=20", log.Context());
        int taken = Enumerable.Range(0, 30).TakeWhile(i => sink.TryWrite(new Packet(new[] { (byte)i }))).Count();
        Assert.InRange(taken, 20, 21);

        // A publisher whose socket is full drops, so only a socket's worth is certain to come.
        using IPacketSource source = Endpoints.OpenPacketSource($"{address}?pattern={input}", log.Context());
        Assert.Equal(Enumerable.Range(0, 20), Enumerable.Range(0, 20).Select(_ => (int)source.Next().Bytes.Span[0]));
    }

    [Fact]
    public async Task ASubscriberWithAnotherKeyIsReported()
    {
        using ISampleSink sink = OpenSink("pattern=pub&key=iq");
        using ISampleSource source = Endpoints.OpenSampleSource($"{address}?pattern=sub&key=other", log.Context());
        using var stop = new CancellationTokenSource();
        Task writing = Eventually.InBackground(() => sink.Write(Ramp(1), endOfBurst: true, stop.Token));
        Eventually.True(
            () =>
                source.Read(new Iq[1], Moment).Count == 0
                && log.Text.Contains("--iq-out: a subscriber wants another key than 'iq'"),
            "the warning"
        );
        await stop.CancelAsync();
        await Assert.ThrowsAsync<OperationCanceledException>(() => writing);
    }

    [Fact]
    public async Task AClientThatDoesNotSpeakZeroMqIsShakenOff()
    {
        using ISampleSource source = Endpoints.OpenSampleSource($"{address}?bind=true", log.Context());
        for (int seed = 0; seed < 20; seed++)
        {
            byte[] garbage = new byte[300];
            new SeededRandom(seed).Fill(garbage);
            using var client = new TcpClient();
            await client.ConnectAsync(IPAddress.Loopback, new Uri(address).Port);
            await client
                .GetStream()
                .WriteAsync(seed == 0 ? "GET / HTTP/1.1\r\nHost: localhost\r\n\r\n"u8.ToArray() : garbage);
        }

        Task writing = Eventually.InBackground(() => Send("bind=false", Ramp(1, 12345)));
        Eventually.True(() => source.Take(1)[0].I == 12345, "the real sender's sample", pauseMilliseconds: 0);
        await writing;
    }

    private ISampleSink OpenSink(string options) =>
        Endpoints.OpenSampleSink($"{address}?{options}", log.Context("--iq-out"));

    private void Send(string options, params Iq[][] bursts)
    {
        using ISampleSink sink = OpenSink(options);
        foreach (Iq[] burst in bursts)
        {
            sink.Write(burst, endOfBurst: true, CancellationToken.None);
        }

        sink.Flush(CancellationToken.None);
    }
}
