using System.Net.Sockets;
using Microsoft.Extensions.Logging.Abstractions;
using Radio.Phy;
using Radio.Streaming;

namespace Radio.Link;

/// <summary>
/// Passes made-up frames through a pipeline between ZeroMQ sockets of its own, on loopback. Compiling that path takes
/// longer than the sample queue lasts, so it must not wait for the first real samples.
/// </summary>
internal static class SocketWarmUp
{
    private const int Frames = 100;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);
    private static readonly EndpointContext Quiet = new("warm-up", 20e6, NullLogger.Instance);

    public static void Run()
    {
        try
        {
            Exchange();
        }
        catch (Exception error) when (error is RunFailedException or SocketException or OperationCanceledException)
        {
            // With no loopback interface, or no time, the daemon merely starts cold.
        }
    }

    private static void Exchange()
    {
        string sampleAddress = Endpoints.FreeLoopbackAddress();
        using ISampleSink sender = Endpoints.OpenSampleSink(sampleAddress, Quiet);
        using ISampleSource samples = Endpoints.OpenSampleSource(sampleAddress, Quiet);
        string packetAddress = Endpoints.FreeLoopbackAddress();
        using IPacketSink packets = Endpoints.OpenPacketSink(packetAddress, Quiet);
        using IPacketSource reader = Endpoints.OpenPacketSource(packetAddress, Quiet);
        var output = new PacketOutput(packets, waitWhenFull: false, withConstellation: false, new(Quiet));
        using var pipeline = new ReceivePipeline(samples, new(), output.Write, new() { QueueBlocks = 2, Threads = 1 });
        using var patience = new CancellationTokenSource(Patience);
        Iq[] stream = ReceiverWarmUp.Stream(ReceiverWarmUp.CommonModes(new()).First());
        for (int frame = 0; frame < Frames && !patience.IsCancellationRequested; frame++)
        {
            sender.Write(stream, endOfBurst: true, patience.Token);
            reader.Read(Patience);
        }
    }
}
