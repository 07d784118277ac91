using System.Net;
using System.Net.Sockets;
using Radio.Link;
using Radio.Streaming;
using Radio.Transports.ZeroMq;
using Radio.Transports.ZeroMq.Wire;
using static Radio.Tests.Support.Streams;

namespace Radio.Transports.Tests.ZeroMq;

/// <summary>Whatever bytes a peer sends, they cost only its own connection. A fault on a link's thread would end the test run.</summary>
public sealed class ZmqDamageTests
{
    private static readonly bool[] Both = [false, true];
    private readonly RecordedLog log = new();
    private readonly string address = Loopback.FreeZmqAddress();

    public static TheoryData<string, byte[]> Refusals =>
        new()
        {
            { "does not greet as ZeroMQ", "GET / HTTP/1.1\r\n\r\n"u8.ToArray() },
            { "hung up during the handshake", RawZmqPeer.Greeting()[..30] },
            { "asks for 'CURVE' security", RawZmqPeer.Greeting("CURVE") },
            { "runs past the command's end", RawZmqPeer.DamagedHandshake },
            { "names no socket type", [.. RawZmqPeer.Greeting(), .. RawZmqPeer.Command("READY")] },
            { "lacks the READY command", [.. RawZmqPeer.Greeting(), 0, 1, 0] },
            { "the error 'a?b'", [.. RawZmqPeer.Greeting(), .. RawZmqPeer.Command("ERROR", [3, .. "a\nb"u8])] },
            { "over the limit of 65536", [.. RawZmqPeer.Greeting(), 6, 0, 0, 0, 0, 0, 1, 0, 1] },
            { "it is a PUB socket. Check that pattern=", RawZmqPeer.Handshake("PUB") },
            { "greeting is damaged", [.. RawZmqPeer.Signature, 1, 99, 0, 0] },
            { "runs past the command's end", [.. RawZmqPeer.Handshake("PUSH"), 4, 0] },
            { "0x05 does not start a ZeroMQ frame", [.. RawZmqPeer.Handshake("PUSH"), 5, 0] },
            { "negative length", [.. RawZmqPeer.Handshake("PUSH"), 2, 0x80, 0, 0, 0, 0, 0, 0, 0] },
            { "more than 4194304 bytes", [.. RawZmqPeer.Handshake("PUSH"), 1, 0, 2, 0, 0, 0, 0, 0, 0x40, 0, 0] },
        };

    public static IEnumerable<object[]> Ends =>
        from pair in new[] { ("push", "pull"), ("pub", "sub"), ("rep", "req") }
        from output in Both
        from bind in Both
        select new object[] { pair.Item1, pair.Item2, output, bind };

    [Theory]
    [MemberData(nameof(Refusals))]
    public void ARefusalIsLoggedOnceWithThePeerAndTheCause(string cause, byte[] bytes)
    {
        using IPacketSource source = Endpoints.OpenPacketSource($"{address}?bind=true", log.Context());
        Socket first = RawZmqPeer.Connect(address);
        string peer = $"{first.LocalEndPoint}";
        RawZmqPeer.Tell(first, bytes);
        RawZmqPeer.Tell(RawZmqPeer.Connect(address), bytes);

        Assert.StartsWith($"--iq-in: closed the connection with {peer}: ", Assert.Single(log.Lines));
        Assert.Contains(cause, log.Text);
    }

    [Fact]
    public void MutatedHandshakesAreOnlyRefused() =>
        Mutations.AssertOnlyRefusals<InvalidDataException>(RawZmqPeer.Handshake("PUSH"), 5000, bytes =>
            new ZmtpHandshake(new MemoryStream([.. bytes, .. new byte[70_000]]), Stream.Null, "PULL").Run()
        );

    [Theory]
    [MemberData(nameof(Ends))]
    public void EveryEndOutlivesMutatedPeers(string writer, string reader, bool output, bool bind)
    {
        bool writerBinds = output == bind;
        IPacketSink OpenSink() =>
            Endpoints.OpenPacketSink($"{address}?pattern={writer}&bind={writerBinds}", log.Context());
        IPacketSource OpenSource() =>
            Endpoints.OpenPacketSource($"{address}?pattern={reader}&bind={!writerBinds}", log.Context());
        using IDisposable tested = output ? OpenSink() : OpenSource();

        // After the handshake: a heartbeat, a subscription, and a request with its envelope in a long frame.
        byte[] sound =
        [
            .. RawZmqPeer.Handshake((output ? reader : writer).ToUpperInvariant()),
            .. RawZmqPeer.Command("PING", 0, 10, 1, 2),
            .. new byte[] { 0, 1, 1, 1, 0, 2, 0, 0, 0, 0, 0, 0, 0, 4, 1, 0, 0, 0 },
        ];
        if (bind)
        {
            Mutations.Of(sound, 300).ToList().ForEach(bytes => RawZmqPeer.Tell(RawZmqPeer.Connect(address), bytes));
        }
        else
        {
            // An end that connects calls only ten times a second.
            using var listener = new TcpListener(IPAddress.Loopback, new Uri(address).Port);
            listener.Start();
            foreach (byte[] bytes in Mutations.Of(sound, 6).Append(RawZmqPeer.DamagedHandshake))
            {
                RawZmqPeer.Tell(listener.AcceptSocket(), bytes);
            }
        }

        Assert.Contains("closed the connection with 127.0.0.1:", log.Text);
        using IDisposable other = output ? OpenSource() : OpenSink();
        Assert.True(((IPacketSink)(output ? tested : other)).TryWrite(new Packet(new byte[] { 42 })));
        Assert.Equal([42], ((IPacketSource)(output ? other : tested)).Next().Bytes.ToArray());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task AStreamLosesNothingWhileOtherPeersAreRefusedOrStall(bool writerBinds)
    {
        using ISampleSink sink = Endpoints.OpenSampleSink($"{address}?bind={writerBinds}&tags=true", log.Context());
        using ISampleSource source = Endpoints.OpenSampleSource(
            $"{address}?bind={!writerBinds}&tags=true",
            log.Context()
        );
        using Socket stalled = RawZmqPeer.Connect(address);
        stalled.Send(RawZmqPeer.Signature);
        Task damaging = Eventually.InBackground(() =>
        {
            // Its socket type fits neither end, so no mutation takes a share of the stream.
            foreach (byte[] bytes in Mutations.Of(RawZmqPeer.Handshake("ROUTER"), 300))
            {
                RawZmqPeer.Tell(RawZmqPeer.Connect(address), bytes);
            }
        });

        Iq[] burst = Ramp(200_000);
        var gaps = new List<(int At, long Lost)>();
        do
        {
            sink.Write(burst, endOfBurst: true, CancellationToken.None);
            AssertSame(burst, source.Take(burst.Length, gaps));
        } while (!damaging.IsCompleted);

        await damaging;
        Assert.Empty(gaps);
    }

    [Fact]
    public void AnOlderPeerIsAnsweredInItsOwnVersion()
    {
        const byte Pull = 7;
        const byte Push = 8;
        using ISampleSource source = Endpoints.OpenSampleSource($"{address}?bind=true", log.Context());
        byte[] answer = RawZmqPeer.Tell(
            RawZmqPeer.Connect(address),
            [.. RawZmqPeer.Signature, 1, Push, 0, 0, 0, 8, .. new byte[8]]
        );

        Assert.Equal([Pull, 0, 0], answer[11..]);
        AssertSame(new Iq[1], source.Take(1));
    }

    [Fact]
    public void PastTheLimitOfConnectionsNewOnesAreRefused()
    {
        using ISampleSource source = Endpoints.OpenSampleSource($"{address}?bind=true", log.Context());
        List<Socket> idle = [.. Enumerable.Range(0, ZmqLink.MaxConnections).Select(_ => RawZmqPeer.Connect(address))];
        idle.ForEach(socket => socket.Send(RawZmqPeer.Handshake("PUSH")));

        Assert.Empty(RawZmqPeer.Tell(RawZmqPeer.Connect(address), []));
        Assert.Contains("the limit of 256 connections", log.Text);
        idle[^1].Send([0, 8, .. new byte[8]]);
        AssertSame(new Iq[1], source.Take(1));
        idle.ForEach(socket => socket.Dispose());
    }
}
