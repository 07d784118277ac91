using System.Text;
using Microsoft.Extensions.Logging.Abstractions;
using Radio.Link;
using Radio.Streaming;

namespace Radio.Host.Tests;

public sealed class SendCommandTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly string address = Loopback.FreeZmqAddress();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void EveryPacketArrivesWithItsModeThoughTheSenderExitsFirst()
    {
        using IPacketSource daemon = Endpoints.OpenPacketSource(
            address,
            new EndpointContext("--packets-in", 0, NullLogger.Instance)
        );
        string longest = new('x', 4091);
        ChildResult result = ChildProcess.RunRadio(
            folder.Root,
            "send",
            "héllo",
            longest,
            "--hex",
            folder.Write("more.txt", "41 42"),
            "--count",
            "2",
            "--mode",
            "LEGACY-6",
            "--to",
            address,
            "--timeout",
            "120",
            "--json"
        );
        Assert.Equal(6, Assert.Single(result.JsonLines()).GetProperty("packets").GetInt32());

        Packet[] packets = [.. Enumerable.Range(0, 6).Select(_ => daemon.Read(Eventually.Patience)!)];
        Assert.Equal(
            ["héllo", longest, "AB", "héllo", longest, "AB"],
            packets.Select(packet => Encoding.UTF8.GetString(packet.Bytes.Span))
        );
        Assert.All(packets, packet => Assert.Equal("legacy-6", packet.Metadata["mode"]));
    }

    [Fact]
    public void NoDaemonIsAFailureThatSaysHowToStartOne() =>
        ChildProcess
            .RunRadio(folder.Root, "send", "hello", "--to", address, "--timeout", "0.1")
            .AssertRefused($"--packets-in {address}", exitCode: 1);

    [Fact]
    public void WhatCannotBeSentIsRefused()
    {
        ChildProcess
            .RunRadio(folder.Root, "send", new string('x', 4092), "--to", address)
            .AssertRefused("over the limit of 4091");
        ChildProcess
            .RunRadio(folder.Root, "send", "hello", "--mode", "pas", "--to", address.Replace("tcp", "udp"))
            .AssertRefused("needs a tcp:// or ipc:// address");
    }
}
