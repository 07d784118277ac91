using Radio.Link;
using Radio.Streaming;
using static Radio.Tests.Support.Streams;

namespace Radio.Interop.Tests.GnuRadio;

/// <summary>Data to real GNU Radio blocks and back, in every socket pattern, over TCP and Unix sockets.</summary>
public sealed class SocketPatternTests(SocketPatternTests.EchoPeer peer) : IClassFixture<SocketPatternTests.EchoPeer>
{
    private static readonly Dictionary<string, string> Readers = new()
    {
        ["push"] = "pull",
        ["pub"] = "sub",
        ["rep"] = "req",
    };
    private static readonly (string Pattern, string Key)[] StreamPatterns =
    [
        ("push", ""),
        ("pub", ""),
        ("pub", "iq"),
        ("rep", ""),
    ];
    private readonly RecordedLog log = new();

    private static readonly string[] Schemes = ["tcp", "ipc"];
    private static readonly bool[] Both = [false, true];

    public static IEnumerable<object[]> StreamCases =>
        from scheme in Schemes
        from item in StreamPatterns
        from tags in Both
        select new object[] { scheme, item.Pattern, item.Key, tags };

    public static IEnumerable<object[]> PduCases =>
        from scheme in Schemes
        from pattern in Readers.Keys
        select new object[] { scheme, pattern };

    [SkippableTheory]
    [MemberData(nameof(StreamCases))]
    public async Task SamplesCrossBothWays(string scheme, string pattern, string key, bool tags)
    {
        (string there, string back) = peer.Addresses(scheme, $"samples,{pattern},{key},{tags}");
        using ISampleSink sink = Endpoints.OpenSampleSink(
            $"{there}?pattern={pattern}&key={key}&tags={tags}",
            log.Context("--iq-out")
        );
        using ISampleSource source = Endpoints.OpenSampleSource(
            $"{back}?pattern={Readers[pattern]}&key={key}&tags={tags}",
            log.Context()
        );

        // GNU Radio's publisher drops what comes before the subscription, so zeros go first until one returns.
        using var patience = new CancellationTokenSource(Eventually.Patience);
        Eventually.True(
            () =>
            {
                sink.Write(new Iq[1], endOfBurst: true, patience.Token);
                return source.Read(new Iq[1], TimeSpan.FromMilliseconds(100)).Count > 0;
            },
            "a first sample"
        );

        Iq[] burst = Ramp(50_001, 1);
        Task writing = Eventually.InBackground(() => sink.Write(burst, endOfBurst: true, patience.Token));
        Eventually.True(() => source.Take(1)[0] != default, "the burst", pauseMilliseconds: 0);
        var gaps = new List<(int At, long Lost)>();
        AssertSame([.. burst[1..].Select(sample => sample * new Iq(0, 2))], source.Take(50_000, gaps));
        await writing;
        Assert.Equal(tags ? [(4999, burst.Length)] : [], gaps);
        Assert.DoesNotContain("--iq-in", log.Text);
    }

    [SkippableTheory]
    [MemberData(nameof(PduCases))]
    public void PdusCrossBothWays(string scheme, string pattern)
    {
        (string there, string back) = peer.Addresses(scheme, $"pdus,{pattern},,");
        using IPacketSink sink = Endpoints.OpenPacketSink($"{there}?pattern={pattern}", log.Context());
        using IPacketSource source = Endpoints.OpenPacketSource($"{back}?pattern={Readers[pattern]}", log.Context());
        var metadata = new Dictionary<string, object>
        {
            ["mode"] = "pas",
            ["sample"] = 1L << 40,
            ["snr_db"] = 0.5,
            ["points"] = new Iq[] { new(1, 0.25f) },
        };

        Packet? answer = null;
        Eventually.True(
            () =>
                sink.TryWrite(new Packet(new byte[] { 1, 2, 0xFF }, metadata))
                && (answer = source.Read(TimeSpan.FromMilliseconds(300))) is not null,
            "an answer"
        );
        Assert.Equal([0xFF, 2, 1], answer!.Bytes.ToArray());
        Assert.Equal(
            new Dictionary<string, object>
            {
                ["is_pdu"] = true,
                ["mode"] = "PAS",
                ["sum"] = (1L << 40) + 0.75,
            },
            answer.Metadata
        );

        // A second exchange shows that a request did not end the peer.
        Assert.True(sink.TryWrite(new Packet(new byte[] { 7 }, metadata)));
        Eventually.True(() => source.Next().Bytes.Span is [7], "the second answer");
    }

    [SkippableFact]
    public void AWrongPatternIsNamed()
    {
        (_, string published) = peer.Addresses("tcp", "samples,pub,,False");
        using ISampleSource source = Endpoints.OpenSampleSource($"{published}?pattern=pull", log.Context());
        Eventually.True(
            () =>
                source.Read(new Iq[1], Moment).Count == 0
                && log.Text.Contains($"--iq-in: closed the connection with {new Uri(published).Authority}: "),
            "the warning"
        );
        Assert.Contains("Check that pattern=", log.Text);
    }

    /// <summary>One GNU Radio process serves every case, as starting it takes seconds.</summary>
    public sealed class EchoPeer : IDisposable
    {
        private readonly TempFolder folder = new();
        private readonly Dictionary<(string Scheme, string Name), (string There, string Back)> addresses;
        private ChildProcess? process;

        public EchoPeer() =>
            addresses = StreamCases
                .Select(item => (Scheme: (string)item[0], Name: $"samples,{string.Join(',', item[1..])}"))
                .Concat(PduCases.Select(item => (Scheme: (string)item[0], Name: $"pdus,{item[1]},,")))
                .ToDictionary(chain => chain, chain => (NewAddress(chain.Scheme), NewAddress(chain.Scheme)));

        public (string There, string Back) Addresses(string scheme, string name)
        {
            process ??= GnuRadioPython.Start([
                GnuRadioPython.Script("echo_peer.py"),
                .. addresses.Select(item => $"{item.Key.Name},{item.Value.There},{item.Value.Back}"),
            ]);
            process.WaitFor("running");
            return addresses[(scheme, name)];
        }

        public void Dispose()
        {
            process?.Dispose();
            folder.Dispose();
        }

        private string NewAddress(string scheme) =>
            scheme == "ipc" ? $"ipc://{folder.PathOf(Path.GetRandomFileName())}" : Loopback.FreeZmqAddress();
    }
}
