using System.Text;

namespace Radio.Interop.Tests;

/// <summary>
/// Two hosts, as network namespaces with no way out. A veth pair carries the samples, and the TAP devices only the
/// radio link.
/// </summary>
public sealed class TapTests : IDisposable
{
    private const string Server = """
        import hashlib, socket
        server = socket.create_server(("198.51.100.2", 5001))
        print("listening", flush=True)
        peer, _ = server.accept()
        peer.sendall(hashlib.sha256(peer.makefile("rb").read()).digest())
        """;

    private const string Client = """
        import hashlib, random, socket
        data = random.Random(1).randbytes(500_000)
        peer = socket.create_connection(("198.51.100.2", 5001), timeout=120)
        peer.sendall(data)
        peer.shutdown(socket.SHUT_WR)
        print("intact" if peer.makefile("rb").read() == hashlib.sha256(data).digest() else "damaged")
        """;

    private readonly TempFolder folder = new();
    private readonly List<string> hosts = [];

    public void Dispose()
    {
        hosts.ForEach(host => Ip("netns", "delete", host));
        folder.Dispose();
    }

    [SkippableFact]
    public void PingAndTcpCrossTwoDaemonsInShapedMode()
    {
        Skip.IfNot(
            OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess,
            "Network namespaces need root on Linux."
        );
        (string ping, string python) = (ChildProcess.Require("ping"), ChildProcess.Require("python3"));
        foreach (string host in new[] { $"radio-{Environment.ProcessId}-1", $"radio-{Environment.ProcessId}-2" })
        {
            Ip("netns", "add", host);
            hosts.Add(host);
        }

        Ip("link", "add", "cable", "netns", hosts[0], "type", "veth", "peer", "name", "cable", "netns", hosts[1]);
        using ChildProcess first = StartDaemon(1, peer: 2),
            second = StartDaemon(2, peer: 1);
        foreach ((int index, ChildProcess daemon) in new[] { first, second }.Index())
        {
            daemon.WaitFor("Ready");
            Configure(index + 1, "radio0", "198.51.100");
        }

        using ChildProcess pinging = Start(
            1,
            ping,
            "-n",
            "-c",
            "3",
            "-i",
            "0.2",
            "-s",
            "1400",
            "-w",
            "120",
            "198.51.100.2"
        );
        Assert.Equal(0, pinging.Finish().ExitCode);

        using ChildProcess server = Start(2, python, "-c", Server);
        server.WaitFor("listening");
        using ChildProcess client = Start(1, python, "-c", Client);
        Assert.Equal("intact\n", client.Finish().Output);

        second.Signal("TERM");
        Assert.Equal(0, second.Finish().ExitCode);
        string capture = Encoding.Latin1.GetString(File.ReadAllBytes(folder.PathOf("2.pcapng")));
        Assert.InRange(capture.AsSpan().Count("mode=pas "), 500_000 / 1500, int.MaxValue);
    }

    private static void Ip(params string[] arguments)
    {
        using var ip = new ChildProcess(ChildProcess.Require("ip"), arguments);
        ChildResult result = ip.Finish();
        Assert.True(result.ExitCode == 0, result.Errors);
    }

    private void Configure(int host, string device, string network)
    {
        Ip("-n", hosts[host - 1], "address", "add", $"{network}.{host}/24", "dev", device);
        Ip("-n", hosts[host - 1], "link", "set", device, "up");
    }

    private ChildProcess StartDaemon(int host, int peer)
    {
        Ip("-n", hosts[host - 1], "link", "set", "lo", "up");
        Configure(host, "cable", "192.0.2");
        return Start(
            host,
            [
                ChildProcess.RadioPath,
                "daemon",
                "--http",
                "off",
                "--mode",
                "pas",
                "--overload",
                "wait",
                "--pcap",
                $"{host}.pcapng",
                "--packets-in",
                "tap://radio0",
                "--packets-out",
                "tap://radio0",
                "--iq-out",
                $"tcp://192.0.2.{host}:5555",
                "--iq-in",
                $"tcp://192.0.2.{peer}:5555",
            ]
        );
    }

    private ChildProcess Start(int host, params string[] command) =>
        new(ChildProcess.Require("ip"), ["netns", "exec", hosts[host - 1], .. command], folder.Root);
}
