using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using Radio.Files.Capture;
using Radio.Link;
using Radio.Phy;

namespace Radio.Interop.Tests.Daemon;

public sealed class DaemonOnARadioTests
{
    [SkippableFact]
    public void NothingIsRadiatedUntilFrequencyAndTransmitAreSetAndThenPacketsAndExperimentsCrossTheRadio()
    {
        using var folder = new TempFolder();
        using var reader = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0))
        {
            Client = { ReceiveTimeout = (int)Eventually.Patience.TotalMilliseconds },
        };
        int port = Loopback.FreePort();
        string[] arguments =
        [
            "daemon",
            "--json",
            "--http",
            "127.0.0.1:0",
            "--overload",
            "wait",
            "--device",
            VirtualRadio.Device(folder, $"idle=0.02,patience=60,unplug={folder.PathOf("unplugged")}"),
            "--packets-in",
            $"udp://127.0.0.1:{port}",
            "--packets-out",
            $"udp://{reader.Client.LocalEndPoint}",
        ];
        using var daemon = new ChildProcess(ChildProcess.RadioPath, arguments, folder.Root, VirtualRadio.Environment);
        using var api = DaemonClient.Of(daemon);
        using var writer = new UdpClient("127.0.0.1", port);
        IPEndPoint? sender = null;

        // The radio hears itself, so the first packet to come back is the first that was radiated.
        writer.Send("too early"u8);
        api.WaitForCount("transmitter.dropped_packets", 1);
        api.Send("PATCH", "api/settings", """{ "transmit": true }""")
            .AssertRefused(HttpStatusCode.BadRequest, "frequency");
        JsonElement status = api.Send("PATCH", "api/settings", """{ "frequency": "2.412 GHz", "rx_gain": 6 }""").Json();
        Assert.Equal(
            (2.412e9, 6, false),
            (
                status.GetProperty("frequency").GetDouble(),
                status.GetProperty("rx_gain").GetDouble(),
                status.GetProperty("transmit").GetBoolean()
            )
        );
        writer.Send("still too early"u8);
        api.WaitForCount("transmitter.dropped_packets", 2);
        api.Send("POST", "api/experiments", "{}").AssertRefused(HttpStatusCode.BadRequest, "Transmission is off");

        api.Send("PATCH", "api/settings", """{ "transmit": true }""").Json();
        writer.Send("on the air"u8);
        Assert.Equal("on the air"u8, reader.Receive(ref sender));
        Eventually.True(() => FramesSent(api.Status("transmitter")) == 1, "the count of one frame");

        api.Send("POST", "api/experiments", """{ "channel": "awgn" }""")
            .AssertRefused(HttpStatusCode.BadRequest, "noise over the air");
        JsonElement points = api.FinishExperiment(api.StartExperiment("""{ "frames": 30, "levels": "-20,-42" }"""))
            .GetProperty("arms")[0]
            .GetProperty("points");
        Assert.Equal([0, 30], points.EnumerateArray().Select(point => point.GetProperty("delivered").GetInt32()));

        // An experiment's frames count too: 30 for each arm and level, and its markers.
        int sentSoFar = FramesSent(api.Status("transmitter"));
        Assert.InRange(sentSoFar, 1 + 2 * 2 * 30, 1000);

        // Unplugged, the daemon says so, and can still be told to stay silent when the radio returns.
        folder.Write("unplugged", "");
        Eventually.True(
            () =>
                api.Send("GET", "health") is { Status: HttpStatusCode.ServiceUnavailable } health
                && health.Text.Contains("disconnected"),
            "the lost radio",
            100
        );
        Assert.False(
            api.Send("PATCH", "api/settings", """{ "transmit": false }""").Json().GetProperty("transmit").GetBoolean()
        );
        File.Delete(folder.PathOf("unplugged"));
        api.WaitForCount("radio.reconnections", 1);
        writer.Send("switched off"u8);
        api.WaitForCount("transmitter.dropped_packets", 3);

        api.Send("PATCH", "api/settings", """{ "transmit": true }""").Json();
        writer.Send("back again"u8);
        Eventually.True(() => reader.Receive(ref sender).AsSpan().SequenceEqual("back again"u8), "the last packet");
        daemon.Signal("TERM");
        JsonElement lastStatus = daemon.Finish().JsonLines()[1].GetProperty("status");
        Assert.Equal(sentSoFar + 1, FramesSent(lastStatus.GetProperty("transmitter")));

        static int FramesSent(JsonElement transmitter) =>
            transmitter.GetProperty("modes").EnumerateArray().Sum(mode => mode.GetProperty("frames").GetInt32());
    }

    [SkippableFact]
    public void WiresharkFindsTheEthernetPacketInsideOurDataFrame()
    {
        string tshark = ChildProcess.Require("tshark");
        using var folder = new TempFolder();
        byte[] arp = Convert.FromHexString(
            "FFFFFFFFFFFF"
                + "020000000001"
                + "0806"
                + "0001080006040001"
                + "020000000001"
                + "C0000201"
                + "000000000000"
                + "C0000202"
        );
        using (var capture = new PcapngWriter(File.Create(folder.PathOf("a.pcapng"))))
        {
            capture.Write(new(0, Fcs.Append(new EthernetBridge().ToDataFrame(arp)), new() { RateMbps = 6 }));
        }

        using var dissector = new ChildProcess(
            tshark,
            [
                "-n",
                "-r",
                "a.pcapng",
                "-T",
                "fields",
                "-e",
                "wlan.da",
                "-e",
                "wlan.sa",
                "-e",
                "wlan.bssid",
                "-e",
                "arp.dst.proto_ipv4",
            ],
            folder.Root
        );
        Assert.Equal("ff:ff:ff:ff:ff:ff\t02:00:00:00:00:01\t02:52:61:64:69:6f\t192.0.2.2\n", dissector.Finish().Output);
    }

    [SkippableFact]
    public void SystemdAcceptsTheUnitAndRatesItHardened()
    {
        string analyze = ChildProcess.Require("systemd-analyze");
        using var folder = new TempFolder();
        string unit = folder.Write(
            "radio.service",
            File.ReadAllText(Checkout.PathOf("hosting", "systemd", "radio.service"))
                .Replace("/opt/radio/radio", ChildProcess.RadioPath)
        );
        foreach (
            string[] check in (string[][])
                [
                    ["verify", unit],
                    ["security", "--offline=true", "--threshold=20", unit],
                ]
        )
        {
            using var child = new ChildProcess(analyze, check);
            ChildResult result = child.Finish();
            Assert.True(result.ExitCode == 0 && !result.Errors.Contains("radio.service"), result.Errors);
        }
    }
}
