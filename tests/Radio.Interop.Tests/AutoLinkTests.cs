using System.Net;
using System.Net.Sockets;
using System.Text.Json;

namespace Radio.Interop.Tests;

/// <summary>Two daemons in the mode auto, through the virtual radio with fading.</summary>
[Trait("Category", "Long")]
public sealed class AutoLinkTests : IDisposable
{
    private const int PacketLength = 4000;
    private const int Batch = 15;
    private const int Batches = 4;

    private readonly TempFolder folder = new();
    private readonly UdpClient socket = new(new IPEndPoint(IPAddress.Loopback, 0));
    private readonly IPEndPoint packetsIn = new(IPAddress.Loopback, Loopback.FreePort());
    private int sent;

    public void Dispose()
    {
        socket.Dispose();
        folder.Dispose();
    }

    [SkippableFact]
    public void HalfDuplexRadiosCarryPacketsInOrderAcrossARestartAndTheRecordingDecodes()
    {
        socket.Client.ReceiveTimeout = (int)Eventually.Patience.TotalMilliseconds;
        string[] output = ["--packets-out", $"udp://{socket.Client.LocalEndPoint}"];
        using ChildProcess sender = Start(seed: 1, "--packets-in", $"udp://{packetsIn}");
        using (ChildProcess first = Start(seed: 2, output))
        {
            using DaemonClient api = DaemonClient.Of(sender);
            first.WaitFor("Ready");
            CarryPackets();
            api.WaitForCount("auto.totals.acknowledged_packets", sent);
        }

        using ChildProcess second = Start(seed: 2, [.. output, "--record", "air.sigmf-data"]);
        second.WaitFor("Ready");
        CarryPackets();
        second.Signal("TERM");
        Assert.Equal(0, second.Finish().ExitCode);

        ChildResult decoded = ChildProcess.RunRadio(folder.Root, "decode", "air.sigmf-data", "--json");
        JsonElement[] frames = decoded.JsonLines();
        Assert.InRange(
            frames.Count(frame => frame.GetProperty("psdu").GetString()!.Length > 2 * PacketLength),
            Batch * Batches,
            sent
        );
        Assert.Contains(frames, frame => frame.GetProperty("mode").GetString()!.Contains("ladder=shaped"));
        Assert.DoesNotContain("map not heard", decoded.Errors);
    }

    // The race with the best fixed mode needs a quiet machine. This lead is sixfold, so a busy one keeps it.
    [SkippableFact]
    public void IperfOverTapCarriesMoreThanInTheFixedModeThatSurvivesEveryFade()
    {
        Skip.IfNot(
            OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess,
            "Network namespaces need root on Linux."
        );
        ChildProcess.Require("iperf3");
        string script = Checkout.PathOf("tools", "load", "auto_link.py");
        string[] arguments =
        [
            "-B",
            script,
            "--radio",
            ChildProcess.RadioPath,
            "--fixed",
            "ht20-mcs0,code=ldpc",
            "--period",
            "3",
            "--rounds",
            "1",
        ];
        using var comparison = new ChildProcess("/usr/bin/python3", arguments, folder.Root, VirtualRadio.Environment);
        ChildResult result = comparison.Finish();
        Assert.True(result.ExitCode == 0, result.Output + result.Errors);
    }

    // In batches, since UDP holds no sender back.
    private void CarryPackets()
    {
        static byte[] Packet(int number) => [.. Enumerable.Repeat((byte)number, PacketLength)];
        for (int batch = 0; batch < Batches; batch++, sent += Batch)
        {
            byte[][] packets = [.. Enumerable.Range(sent, Batch).Select(Packet)];
            Array.ForEach(packets, packet => socket.Send(packet, packetsIn));
            IPEndPoint? from = null;
            Assert.All(packets, packet => Assert.Equal(packet, socket.Receive(ref from)));
        }
    }

    private ChildProcess Start(int seed, params string[] more)
    {
        string device = VirtualRadio.Device(
            folder,
            $"duplex=half,idle=0.1,noise=-34,fading=300,doppler=0.5,seed={seed}"
        );
        string[] common =
            "daemon --json --http 127.0.0.1:0 --mode auto --sample-rate 5M --frequency 5.9G --transmit".Split(' ');
        return new(
            ChildProcess.RadioPath,
            [.. common, "--device", device, .. more],
            folder.Root,
            VirtualRadio.Environment
        );
    }
}
