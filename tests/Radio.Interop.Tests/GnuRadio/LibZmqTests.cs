using Radio.Link;
using Radio.Streaming;
using static Radio.Tests.Support.Streams;

namespace Radio.Interop.Tests.GnuRadio;

/// <summary>Against plain libzmq, for what GNU Radio's blocks do not do: bind an input, read slowly, send heartbeats.</summary>
public sealed class LibZmqTests : IDisposable
{
    private const int Samples = 250_000;
    private readonly RecordedLog log = new();
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SkippableTheory]
    [InlineData("tcp", true)]
    [InlineData("ipc", true)]
    [InlineData("ipc", false)]
    public void ASlowReaderGetsTheTailAfterWeClose(string scheme, bool bind)
    {
        string address = Address(scheme);
        using ChildProcess peer = Start("pull", bind, address);
        using (ISampleSink sink = Endpoints.OpenSampleSink($"{address}?bind={bind}", log.Context()))
        {
            using var patience = new CancellationTokenSource(Eventually.Patience);
            sink.Write(Ramp(Samples), endOfBurst: true, patience.Token);
            sink.Flush(patience.Token);
        }

        Assert.True(peer.Finish().ExitCode == 0, peer.Errors);
    }

    [SkippableTheory]
    [InlineData("tcp", true)]
    [InlineData("ipc", true)]
    [InlineData("ipc", false)]
    public void AWriterWithHeartbeatsKeepsItsConnection(string scheme, bool bind)
    {
        string address = Address(scheme);
        using ChildProcess peer = Start("push", bind, address);
        using ISampleSource source = Endpoints.OpenSampleSource($"{address}?bind={bind}", log.Context());

        AssertSame(Ramp(Samples), source.Take(Samples));
        Assert.Empty(log.Lines);
    }

    private static ChildProcess Start(string pattern, bool weBind, string address) =>
        GnuRadioPython.Start([
            GnuRadioPython.Script("libzmq_peer.py"),
            pattern,
            weBind ? "connect" : "bind",
            address,
            $"{Samples}",
        ]);

    private string Address(string scheme) =>
        scheme == "ipc" ? $"ipc://{folder.PathOf("iq")}" : Loopback.FreeZmqAddress();
}
