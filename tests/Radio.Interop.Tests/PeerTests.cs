using System.Net;
using System.Text.Json;

namespace Radio.Interop.Tests;

/// <summary>`radio experiment --peer` and `radio goodput --peer` against a daemon, both on the virtual radio.</summary>
public sealed class PeerTests : IDisposable
{
    private const string Token = "a-token-for-tests";
    private const string Air = "bits=8,noise=-33,dc=-40,idle=0.05,echo=false";

    private readonly TempFolder folder = new();
    private ChildProcess? daemon;
    private DaemonClient? api;

    public void Dispose()
    {
        api?.Dispose();
        daemon?.Dispose();
        folder.Dispose();
    }

    [SkippableTheory]
    [Trait("Category", "Long")]
    [InlineData("receive", 0)]
    [InlineData("receive", 40)]
    [InlineData("transmit", 23)]
    public void OneCommandGetsTheGainAcrossALossThatItWasNotTold(string role, int loss)
    {
        StartDaemon($"loss={loss}", role == "receive" ? ["--transmit"] : []);

        using ChildProcess run = Start(
            $"loss={loss}",
            "--role",
            role,
            "--frequency",
            "2.412G",
            "--max-tx-gain",
            "55",
            "--target-fer",
            "0.1",
            "--frame-log",
            folder.PathOf("frames.csv")
        );
        JsonElement result = run.Finish().JsonLines()[0];

        Assert.InRange(result.GetProperty("gains")[0].GetProperty("gain_db").GetDouble(), 0.9, 1.4);
        Assert.Empty(result.GetProperty("warnings").EnumerateArray());
        Assert.Equal(2, result.GetProperty("measurement").GetArrayLength());
        JsonElement[] arms = [.. result.GetProperty("arms").EnumerateArray()];
        Assert.All(arms, arm => Assert.InRange(arm.GetProperty("loss_db").GetDouble(), -0.3, 0.5));
        Assert.Equal(
            arms.SelectMany(arm => arm.GetProperty("points").EnumerateArray())
                .Sum(point => point.GetProperty("delivered").GetInt32()),
            File.ReadLines(folder.PathOf("frames.csv")).Count(row => row.Split(',')[5] == "1")
        );
        JsonElement[] radios = [.. result.GetProperty("radios").EnumerateArray()];
        Assert.Equal(api!.Url.TrimEnd('/'), radios[role == "receive" ? 0 : 1].GetProperty("peer").GetString());

        // With the loss made up, the highest level arrives at -12 dBFS and 21 dB SNR. Little more fits the converter.
        Assert.InRange(radios[0].GetProperty("gain_db").GetDouble() - loss, 0, 3);
        Assert.Equal(0, Status(role == "receive" ? "tx_gain" : "rx_gain").GetDouble());
    }

    [SkippableFact]
    public void TheTransmitGainStaysUnderItsLimitAndTheErrorSaysSo()
    {
        StartDaemon("", "--transmit", "--tx-gain", "7");

        using ChildProcess unchanged = Start("loss=40");
        ChildResult kept = unchanged.Finish();
        using ChildProcess raised = Start("loss=40", "--max-tx-gain", "21");
        ChildResult capped = raised.Finish();

        Assert.Matches("only noise.*transmit gain is 7 dB.*--max-tx-gain", kept.Errors);
        Assert.Contains("transmit gain is 21 dB", capped.Errors);
        Assert.Equal((1, 1), (kept.ExitCode, capped.ExitCode));
        Assert.Equal(7, Status("tx_gain").GetDouble());
    }

    [SkippableFact]
    public void TheOwnerDecidesTransmissionFrequencyAndWhoMayAsk()
    {
        StartDaemon("", "--max-tx-gain", "10");
        Send("PATCH", "api/settings", """{ "transmit": true }""").Json();

        Refused("did not start it with --transmit");
        Refused("owner's frequency of 2412 MHz", "--role", "transmit", "--frequency", "5.18G");
        Refused(
            "Give both the same --bandwidth",
            "--role",
            "transmit",
            "--frequency",
            "2.412G",
            "--sample-rate",
            "10M"
        );
        Refused("wants its token", "--token", "not-the-right-one");
        Send("PATCH", "api/settings", """{ "tx_gain": 11 }""")
            .AssertRefused(HttpStatusCode.BadRequest, "limit of 10 dB");
        Assert.False(Directory.Exists(folder.PathOf("results")));
    }

    [SkippableFact]
    public void ASessionCannotPassTheOwnersGainOrBackOff()
    {
        StartDaemon("", "--transmit", "--max-tx-gain", "10", "--back-off", "20");
        const string Request =
            """{ "version": 1, "role": "transmit", "width": 20e6, "plan": { "max_tx_gain": 50, "back_off": 0 } }""";

        string session = "api/peer/" + Send("POST", "api/peer", Request).Json().GetProperty("id").GetString();
        using var beating = new Timer(_ => Send("POST", $"{session}/heartbeat", "{}"), null, 0, 200);

        Send("POST", $"{session}/gain", """{ "gain": "10.5" }""")
            .AssertRefused(HttpStatusCode.BadRequest, "limit of 10 dB");
        Send("POST", $"{session}/send", """{ "block": 0, "level_db": -19, "turns": 1 }""")
            .AssertRefused(HttpStatusCode.BadRequest, "outside -120 to -20");
        RefusedBurst(-19, "adaptive", "outside -120 to -20");
        RefusedBurst(-20, "legacy-54", "not an adaptive mode");
        RefusedBurst(-20, "adaptive,layout=ht40", "this link's bandwidth");
        Send("POST", $"{session}/send", """{ "block": "x" }""").AssertRefused(HttpStatusCode.BadRequest, "malformed");
        Send("POST", "api/peer", Request).AssertRefused(HttpStatusCode.Conflict, "taking part");
        Send("PATCH", "api/settings", """{ "transmit": false }""").Json();
        Send("POST", $"{session}/boundary", "{}").AssertRefused(HttpStatusCode.Gone, "has ended");
        using var stopped = new ManualResetEvent(false);
        Assert.True(beating.Dispose(stopped) && stopped.WaitOne());

        void RefusedBurst(int level, string mode, string cause) =>
            Send(
                    "POST",
                    $"{session}/send-burst",
                    $$"""{ "block": {{Experiments.BurstOrder.FirstBlock}}, "level_db": {{level}}, "length": 99, "modes": ["{{mode}}"] }"""
                )
                .AssertRefused(HttpStatusCode.BadRequest, cause);
    }

    [SkippableFact]
    [Trait("Category", "Long")]
    public void ThePeerFallsSilentWhenThisSideFreezesAndTheRunResumesAtItsGains()
    {
        StartDaemon("", "--transmit");
        string[] flags = ["--max-tx-gain", "55", "--target-fer", "0.1", "--frames", "1000", "--out", "run"];
        using (ChildProcess frozen = Start("loss=20", flags))
        {
            frozen.WaitUntil(
                () =>
                    new FileInfo(folder.PathOf("run/results.jsonl")) is { Exists: true, Length: > 0 }
                    && Stored().Points.Count > 0,
                "a point"
            );

            // A stopped process keeps its connections open, as a PC without power does.
            frozen.Signal("STOP");
            daemon!.WaitFor("has fallen silent");
            Assert.Equal(0, Status("tx_gain").GetDouble());
        }

        double? found = Stored().Stations[0].GainDb;
        using ChildProcess resumed = Start("loss=20", "--resume", "--out", "run");

        Assert.True(resumed.Finish().JsonLines()[0].GetProperty("complete").GetBoolean());
        Assert.Equal([found, found], Stored().Sessions.Select(session => session.Stations![0].GainDb));
        Assert.InRange(found!.Value, 20, 23);
    }

    [SkippableTheory]
    [Trait("Category", "Long")]
    [InlineData("receive", "duplex=half")]
    [InlineData("transmit", "overflow=1000000")]
    public void GoodputFindsItsGainsAndShapingCarriesMore(string role, string fault)
    {
        string radio = $"loss=20,noise=-40,{fault}";
        string[] narrow = ["--sample-rate", "5M"];
        StartDaemon(radio, role == "receive" ? ["--transmit", .. narrow] : narrow);
        string[] link = ["--peer", api!.Url, "--role", role, "--frequency", "2.412G", "--max-tx-gain", "55", .. narrow];
        string[] sweep = ["--arm", "standard,shaped", "--snr", "12,20", "--frames", "20", "--out", "run"];

        using ChildProcess run = StartRadio(radio, ["goodput", .. link, .. sweep]);
        JsonElement result = run.Finish().JsonLines()[0];

        // At 12 dB the standard has 16-QAM at rate 3/4, which is 9.75 Mbit/s in this width before any overhead.
        JsonElement lowest = result.GetProperty("arms")[0].GetProperty("points")[0];
        Assert.InRange(lowest.GetProperty("goodput_mbps").GetDouble(), 8.3, 9.75);

        // A simulation on white noise gives 3.0 dB from these two points, and one lost frame moves that by 0.5.
        Assert.InRange(result.GetProperty("gains")[0].GetProperty("gain_db").GetDouble(), 1.5, 4);
        Assert.Matches(
            "virtual radio, 5 MHz wide. Transmitter: .* Receiver: ",
            File.ReadAllText(folder.PathOf("run/report.html"))
        );
        Assert.Equal(0, Status(role == "receive" ? "tx_gain" : "rx_gain").GetDouble());
    }

    [Theory]
    [InlineData("--channel is for a simulation", "--channel awgn --role receive")]
    [InlineData("--interval is for a simulation", "--interval 5 --role receive")]
    [InlineData("The arm hindsight", "--arm hindsight --role receive")]
    [InlineData("Give --peer", "--sample-rate 5M")]
    public void GoodputRefusesWhatHasNoMeaningOnARadio(string cause, string flags)
    {
        using var run = new ChildProcess(ChildProcess.RadioPath, ["goodput", .. flags.Split(' ')], folder.Root);

        run.Finish().AssertRefused(cause);
    }

    private Experiments.ExperimentResult Stored() => Experiments.ExperimentResult.Load(folder.PathOf("run"));

    private HttpAnswer Send(string method, string path, string? body = null) =>
        api!.Send(method, path, body, $"Authorization: Bearer {Token}");

    private JsonElement Status(string field) => Send("GET", "api/status").Json().GetProperty(field);

    private void Refused(string cause, params string[] flags)
    {
        using ChildProcess run = Start("", flags);
        run.Finish().AssertRefused(cause);
    }

    private void StartDaemon(string radio, params string[] flags)
    {
        daemon = StartRadio($"ppm=20,{radio}", ["daemon", "--http", "127.0.0.1:0", "--frequency", "2.412G", .. flags]);
        api = DaemonClient.Of(daemon);
    }

    private ChildProcess Start(string radio, params string[] flags) =>
        StartRadio(radio, ["experiment", "--peer", api!.Url, .. flags]);

    private ChildProcess StartRadio(string radio, string[] arguments) =>
        new(
            ChildProcess.RadioPath,
            [.. arguments, "--json", "--device", VirtualRadio.Device(folder, $"{Air},{radio}")],
            folder.Root,
            new Dictionary<string, string>(VirtualRadio.Environment) { ["RADIO_TOKEN"] = Token }
        );
}
