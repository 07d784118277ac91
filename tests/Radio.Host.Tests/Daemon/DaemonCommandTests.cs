using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using Microsoft.Extensions.Logging.Abstractions;
using Radio.Host.Daemon;
using Radio.Host.Http;
using Radio.Link;
using Radio.Phy;
using Radio.Streaming;

namespace Radio.Host.Tests.Daemon;

public sealed class DaemonCommandTests : IDisposable
{
    private static readonly EndpointContext Peer = new("peer", 20e6, NullLogger.Instance);

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("--mode: Unknown mode 'legacy-55'", "--mode", "legacy-55")]
    [InlineData("Did you mean '--frequency'?", "--transmit", "--frequncy")]
    [InlineData("'none.json' does not exist", "--settings", "none.json")]
    [InlineData("'none.cf32' does not exist", "--iq-in", "none.cf32", "--http", "off")]
    public void BadInputIsOneLineAndExitCodeTwo(string cause, params string[] arguments) =>
        ChildProcess.RunRadio(folder.Root, ["daemon", .. arguments]).AssertRefused(cause);

    [Theory]
    [InlineData("--http", "http", "--pcap")]
    [InlineData("--packets-out", "tcp", "--record")]
    public void APortInUseIsOneLineAndExitCodeOneAndTouchesNoFile(string flag, string scheme, string output)
    {
        using var other = new TcpListener(IPAddress.Loopback, 0);
        other.Start();
        string[] quiet = flag == "--http" ? [] : ["--http", "off"];

        ChildProcess
            .RunRadio(folder.Root, ["daemon", flag, $"{scheme}://{other.LocalEndpoint}", output, "file", .. quiet])
            .AssertRefused(
                $"{flag}: cannot listen on {scheme}://{other.LocalEndpoint}: the port is already in use",
                exitCode: 1
            );
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }

    [Fact]
    public void OnlyTheDefaultPortGivesWayToAFreeOne()
    {
        using var first = new HttpListenSocket(
            new HttpSettings(new(IPAddress.Loopback, Loopback.FreePort()), IsDefault: true, "--http", null, [])
        );
        using var second = new HttpListenSocket(first.Settings);

        Assert.NotEqual(first.Url, second.Url);
        Assert.Contains("in use", Assert.Single(second.Warnings));
    }

    [Fact]
    public void FlagsOverrideTheEnvironmentAndTheFileAndSystemdHearsOfEachStage()
    {
        folder.Write(
            "appsettings.json",
            """{ "Mode": "legacy-6", "BackOff": 20, "Frequency": "5.18 GHz", "Http": "127.0.0.1:0" }"""
        );
        using var systemd = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified)
        {
            ReceiveTimeout = (int)Eventually.Patience.TotalMilliseconds,
        };
        systemd.Bind(new UnixDomainSocketEndPoint(folder.PathOf("notify")));
        var environment = new Dictionary<string, string>
        {
            ["RADIO_MODE"] = "legacy-9",
            ["RADIO_BACK_OFF"] = "15",
            ["NOTIFY_SOCKET"] = folder.PathOf("notify"),
        };
        using var daemon = new ChildProcess(
            ChildProcess.RadioPath,
            ["daemon", "--mode", "legacy-12", "--json"],
            folder.Root,
            environment
        );

        WaitForNotice("READY=1");
        WaitForNotice("WATCHDOG=1");
        daemon.Signal("TERM");
        WaitForNotice("STOPPING=1");
        JsonElement status = daemon.Finish().JsonLines()[1].GetProperty("status");
        Assert.Equal(
            ("legacy-12", 15, 5.18e9),
            (
                status.GetProperty("mode").GetString(),
                status.GetProperty("back_off").GetInt32(),
                status.GetProperty("frequency").GetDouble()
            )
        );

        void WaitForNotice(string wanted)
        {
            byte[] notice = new byte[100];
            Eventually.True(() => Encoding.ASCII.GetString(notice, 0, systemd.Receive(notice)) == wanted, wanted);
        }
    }

    [Fact]
    [Trait("Category", "Long")]
    public void PacketsSentJustBeforeSigtermReachTheFileAndASecondDaemonDeliversThemAndEnds()
    {
        const int Count = 30;
        int port = Loopback.FreePort();
        using (
            ChildProcess sender = ChildProcess.StartRadio(
                folder.Root,
                "daemon",
                "--http",
                "off",
                "--packets-in",
                $"udp://127.0.0.1:{port}",
                "--iq-out",
                "air.sigmf"
            )
        )
        {
            sender.WaitFor("Ready");
            using var client = new UdpClient("127.0.0.1", port);
            for (byte number = 0; number < Count; number++)
            {
                client.Send([number, .. new byte[300]]);
            }

            sender.Signal("TERM");
            Assert.Equal(0, sender.Finish().ExitCode);
        }

        // The reader comes only after the input has ended.
        string address = Loopback.FreeZmqAddress();
        using ChildProcess receiver = ChildProcess.StartRadio(
            folder.Root,
            "daemon",
            "--http",
            "off",
            "--iq-in",
            "air.sigmf",
            "--packets-out",
            address,
            "--json"
        );
        receiver.WaitFor("Ready");
        using IPacketSource packets = Endpoints.OpenPacketSource(address, Peer);
        for (byte number = 0; number < Count; number++)
        {
            Assert.Equal([number, .. new byte[300]], packets.Read(Eventually.Patience)!.Bytes.ToArray());
        }

        Assert.Equal(
            Count,
            receiver
                .Finish()
                .JsonLines()[1]
                .GetProperty("status")
                .GetProperty("outputs")
                .GetProperty("packets")
                .GetInt32()
        );
    }

    [Fact]
    public void SigtermEndsADaemonWhosePeersNeverCame()
    {
        int port = Loopback.FreePort();
        using ChildProcess daemon = ChildProcess.StartRadio(
            folder.Root,
            "daemon",
            "--http",
            "off",
            "--iq-in",
            "-",
            "--iq-out",
            Loopback.FreeZmqAddress(),
            "--packets-in",
            $"udp://127.0.0.1:{port}"
        );
        daemon.Process.StandardInput.BaseStream.Write(new byte[8000]);
        daemon.WaitFor("Ready");
        using var client = new UdpClient("127.0.0.1", port);
        client.Send(new byte[100]);
        daemon.Signal("TERM");

        // Standard input stays open, so the reading thread is stuck too.
        Assert.True(daemon.Process.WaitForExit(Eventually.Patience));
        Assert.Equal(0, daemon.Finish().ExitCode);
        Assert.Contains("sent 0 frames and dropped 1", daemon.Errors);
    }

    [Fact]
    [Trait("Category", "Long")]
    public void DamagedHandshakesOnEveryPortCostTheDaemonNoFrame()
    {
        (string iqIn, string packetsOut) = (Loopback.FreeZmqAddress(), Loopback.FreeZmqAddress());
        (string packetsIn, string iqOut) = (Loopback.FreeZmqAddress(), Loopback.FreeZmqAddress());
        string[] sending = ["--packets-in", $"{packetsIn}?bind=true", "--iq-out", iqOut];
        string[] receiving = ["--iq-in", $"{iqIn}?bind=true", "--packets-out", packetsOut, "--overload", "wait"];
        using ChildProcess daemon = ChildProcess.StartRadio(
            folder.Root,
            ["daemon", "--http", "off", .. sending, .. receiving]
        );
        daemon.WaitFor("Ready");
        using IPacketSink sent = Endpoints.OpenPacketSink($"{packetsIn}?bind=false", Peer);
        using ISampleSource air = Endpoints.OpenSampleSource(iqOut, Peer);
        using ISampleSink antenna = Endpoints.OpenSampleSink($"{iqIn}?bind=false", Peer);
        using IPacketSource received = Endpoints.OpenPacketSource(packetsOut, Peer);
        var block = new Iq[8192];

        for (byte number = 0; number < 20; number++)
        {
            byte[] payload = [.. Enumerable.Repeat(number, 100)];
            Assert.True(sent.TryWrite(new Packet(payload)));
            foreach (string address in new[] { packetsIn, iqOut, iqIn, packetsOut })
            {
                RawZmqPeer.Tell(RawZmqPeer.Connect(address), RawZmqPeer.DamagedHandshake);
            }

            antenna.Write(block.AsSpan(0, air.Read(block, Eventually.Patience).Count), endOfBurst: true, default);
            antenna.Write(new Iq[block.Length], endOfBurst: true, default);
            Assert.Equal(payload, received.Read(Eventually.Patience)?.Bytes.ToArray());
        }

        daemon.Signal("TERM");
        Assert.Equal(0, daemon.Finish().ExitCode);
        Assert.Contains("--iq-in: closed the connection with 127.0.0.1:", daemon.Errors);
    }

    [Fact]
    public void AContinuousStreamHoldsTheFramesAmongZeros()
    {
        (string packetAddress, string iqAddress) = (Loopback.FreeZmqAddress(), Loopback.FreeZmqAddress());
        using var daemon = new HostedDaemon(
            $"\"PacketsIn\": \"{packetAddress}\", \"IqOut\": \"{iqAddress}\", \"Continuous\": true, \"SampleRate\": \"5M\""
        );
        using ISampleSource stream = Endpoints.OpenSampleSource(iqAddress, Peer);
        using IPacketSink packets = Endpoints.OpenPacketSink(packetAddress, Peer);
        var frames = new List<ReceivedFrame>();
        var receiver = new Receiver(new() { SampleRate = 5e6 }, frames.Add);
        var block = new Iq[8192];
        ReadUntil(() => receiver.Counters.Samples > 100_000);
        packets.TryWrite(new("between the zeros"u8.ToArray()));
        ReadUntil(() => frames.Count > 0 && receiver.Counters.Samples > frames[0].Sample + 100_000);

        Assert.Equal(Fcs.Append("between the zeros"u8), Assert.Single(frames).Psdu.ToArray());

        void ReadUntil(Func<bool> condition) =>
            Eventually.True(
                () =>
                {
                    receiver.Push(block.AsSpan(0, stream.Read(block, Eventually.Patience).Count));
                    return condition();
                },
                "more of the stream",
                pauseMilliseconds: 0
            );
    }

    [Fact]
    [Trait("Category", "Long")]
    public void AfterAKillTheFinishedPointsAreListedAndTheRunResumes()
    {
        using var next = new HostedDaemon("\"Transmit\": false");
        string id;
        using (
            ChildProcess first = ChildProcess.StartRadio(next.Folder.Root, "daemon", "--http", "127.0.0.1:0", "--json")
        )
        {
            using var api = DaemonClient.Of(first);

            // Long enough that the kill comes seconds before the end.
            id = api.StartExperiment("""{ "frames": 4000, "snr": "20:1:29", "payload": 50 }""");
            string journal = next.Folder.PathOf($"results/{id}/results.jsonl");
            first.WaitUntil(
                () => File.Exists(journal) && File.ReadAllText(journal).Contains("\"point\""),
                "a finished point"
            );
        }

        JsonElement killed = next.Api.Get($"api/experiments/{id}");
        Assert.Equal("stopped", killed.GetProperty("state").GetString());
        Assert.InRange(
            killed.GetProperty("results").GetProperty("arms")[0].GetProperty("points").GetArrayLength(),
            1,
            9
        );

        next.Api.Send("POST", $"api/experiments/{id}/resume").Json();
        Assert.Equal(
            Enumerable.Repeat(4000, 10),
            next.Api.FinishExperiment(id)
                .GetProperty("arms")[0]
                .GetProperty("points")
                .EnumerateArray()
                .Select(point => point.GetProperty("sent").GetInt32())
        );
    }
}
