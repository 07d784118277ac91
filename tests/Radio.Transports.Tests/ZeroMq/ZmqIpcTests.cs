using System.Net.Sockets;
using Radio.Link;
using Radio.Streaming;
using static Radio.Tests.Support.Streams;

namespace Radio.Transports.Tests.ZeroMq;

/// <summary>What ipc:// makes of its path. The wire format is tested against GNU Radio and libzmq.</summary>
public sealed class ZmqIpcTests : IDisposable
{
    private readonly RecordedLog log = new();
    private readonly TempFolder folder;
    private readonly string path;

    public ZmqIpcTests()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "ipc:// needs Linux.");
        folder = new();
        path = folder.PathOf("iq");
    }

    public void Dispose() => folder.Dispose();

    [SkippableFact]
    public void TheLongestPathWorksAndOneByteMoreIsRefused()
    {
        string longest = path.PadRight(107, 'a');
        AssertCarries(longest);
        Assert.Contains(
            "at most 107 bytes, not 108",
            Assert.Throws<BadInputException>(() => Open($"{longest[..^1]}é")).Message
        );
        Assert.Contains("needs a path", Assert.Throws<BadInputException>(() => Open("")).Message);
    }

    [SkippableFact]
    public void ANameWithoutAFileWorks() => AssertCarries($"@{path}");

    [SkippableTheory]
    [InlineData("bind=true", "listen on")]
    [InlineData("bind=false", "connect to")]
    public void AMissingFolderIsNamedAndAFileInTheWayIsKept(string option, string verb)
    {
        Assert.Equal(
            $"--iq-out: cannot {verb} ipc://{path}/a: the folder '{path}' does not exist.",
            Failure($"{path}/a?{option}")
        );
        Assert.Contains("not a socket is already there", Failure($"{folder.Root}?{option}"));
        File.WriteAllText(path, "");
        Assert.Contains("not a socket is already there", Failure($"{path}?{option}"));
        Assert.True(File.Exists(path));
    }

    [SkippableFact]
    public void ALiveSocketIsLeftAloneAndRemovedByItsOwner()
    {
        using (ISampleSink owner = Open(path))
        {
            Assert.Contains("the socket is already in use", Failure(path));
            AssertCarries(owner, path);
        }

        Assert.False(File.Exists(path));
        Assert.Empty(log.Lines);
    }

    [SkippableFact]
    public void AStaleSocketIsReplaced()
    {
        // .NET removes the file that a socket was bound to, but not one that has been moved.
        using (Socket dead = NewSocket())
        {
            dead.Bind(new UnixDomainSocketEndPoint($"{path}.old"));
            File.Move($"{path}.old", path);
        }

        Assert.True(File.Exists(path));
        AssertCarries(path);
    }

    [SkippableFact]
    public void ARefusalNamesTheProcess()
    {
        using ISampleSink sink = Open(path);
        Socket peer = NewSocket();
        peer.Connect(new UnixDomainSocketEndPoint(path));
        RawZmqPeer.Tell(peer, RawZmqPeer.DamagedHandshake);

        Assert.Contains($"with process {Environment.ProcessId} on ipc://{path}: ", log.Text);
        AssertCarries(sink, path);
    }

    private static Socket NewSocket() => new(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);

    private ISampleSink Open(string target) => Endpoints.OpenSampleSink($"ipc://{target}", log.Context("--iq-out"));

    private string Failure(string target) => Assert.Throws<RunFailedException>(() => Open(target)).Message;

    private void AssertCarries(string target)
    {
        using ISampleSink sink = Open(target);
        AssertCarries(sink, target);
    }

    private void AssertCarries(ISampleSink sink, string target)
    {
        using ISampleSource source = Endpoints.OpenSampleSource($"ipc://{target}", log.Context());
        using var patience = new CancellationTokenSource(Eventually.Patience);
        sink.Write(Ramp(20_000), endOfBurst: true, patience.Token);
        AssertSame(Ramp(20_000), source.Take(20_000));
    }
}
