using System.Net;
using System.Text.Json;
using Radio.Experiments;
using Radio.Host.Daemon;
using Radio.Host.Http;

namespace Radio.Host.Tests.Daemon;

public sealed class ApiTests
{
    private const string ShortPlan = """{ "label": "=1+1 <b>", "frames": 60, "snr": "13,16,20", "target_fer": 0.2 }""";
    private const string LongPlan = """{ "frames": 10000000, "snr": 15 }""";

    [Fact]
    public void TheModeAndLevelChangeWhileRunning()
    {
        using var daemon = new HostedDaemon("\"Channel\": \"awgn\", \"Snr\": 30");
        DaemonClient api = daemon.Api;
        JsonElement status = api.Send("PATCH", "api/settings", """{ "Mode": "Legacy-12", "back-off": "22 dB", }""")
            .Json();
        Assert.Equal(
            ("legacy-12", 22),
            (status.GetProperty("mode").GetString(), status.GetProperty("back_off").GetInt32())
        );

        JsonElement frame = default;
        Eventually.True(
            () =>
                api.Get("api/live")
                    .GetProperty("frames")
                    .EnumerateArray()
                    .Any(row => (frame = row).GetProperty("mode").GetString() == "legacy-12"),
            "a frame in the new mode",
            50
        );
        Assert.Equal(-22, frame.GetProperty("level_db").GetDouble(), 0.5);
        Assert.Equal(20, frame.GetProperty("snr_db").GetDouble(), 1.0);
        Eventually.True(
            () => api.Send("GET", "metrics").Text.Contains("radio_sent_frames_total{mode=\"legacy-12\"} "),
            "the mode in the metrics",
            50
        );
        Assert.Matches(@"\nradio_received_frames_total [1-9]", api.Send("GET", "metrics").Text);
        Assert.True(api.Get("health").GetProperty("healthy").GetBoolean());
    }

    [Fact]
    public void AWrongRequestGetsOneLineAndChangesNothing()
    {
        using var daemon = new HostedDaemon("\"Transmit\": false");
        DaemonClient api = daemon.Api;
        api.Send("PATCH", "api/settings", """{ "back_off": 30, "mode": "legacy-55" }""")
            .AssertRefused(HttpStatusCode.BadRequest, "legacy-55");
        api.Send("PATCH", "api/settings", """{ "back_off": 30, "rx_gain": 3 }""")
            .AssertRefused(HttpStatusCode.BadRequest, "has none");
        api.Send("PATCH", "api/settings", """{ "frequncy": 1 }""")
            .AssertRefused(HttpStatusCode.BadRequest, "Did you mean 'frequency'?");
        api.Send("PATCH", "api/settings", "mode=pas").AssertRefused(HttpStatusCode.BadRequest, "not valid JSON");
        api.Send("POST", "api/experiments", """{ "iq_out": "samples.cf32" }""")
            .AssertRefused(HttpStatusCode.BadRequest, "may not name");
        api.Send("POST", "api/experiments?role=transmit", "{}")
            .AssertRefused(HttpStatusCode.BadRequest, "needs a daemon with a radio");
        api.Send("POST", "api/experiments", """{ "levels": -20 }""")
            .AssertRefused(HttpStatusCode.BadRequest, "give snr");
        api.Send("GET", "api/nothing").AssertRefused(HttpStatusCode.NotFound, "openapi.json");

        // A run beside the results folder is not one of the daemon's.
        File.WriteAllText(ExperimentResult.PathIn(daemon.Folder.Root), "{}");
        api.Send("GET", "api/experiments/..%2F/report.html").AssertRefused(HttpStatusCode.NotFound, "no experiment");

        api.Send("PATCH", "api/settings", "{}".PadRight(HttpServer.MaxBodyBytes)).Json();
        api.Send("PATCH", "api/settings", "{}".PadRight(HttpServer.MaxBodyBytes + 1), "Expect: 100-continue")
            .AssertRefused(HttpStatusCode.RequestEntityTooLarge, "too large");
        Assert.Equal(12, api.Status("back_off").GetInt32());
        Assert.False(Directory.Exists(daemon.Folder.PathOf("results")));
    }

    [Fact]
    public void TheOpenApiDocumentAndTheManualListTheSameRoutes()
    {
        using var daemon = new HostedDaemon("\"Transmit\": false");
        JsonElement paths = daemon.Api.Get("openapi.json").GetProperty("paths");
        string manual = File.ReadAllText(Checkout.PathOf("docs", "daemon.md"));
        string[] routes =
        [
            .. paths
                .EnumerateObject()
                .SelectMany(path =>
                    path.Value.EnumerateObject().Select(method => $"`{method.Name.ToUpperInvariant()} {path.Name}`")
                ),
        ];

        Assert.Equal(14, routes.Length);
        Assert.All(routes, route => Assert.Contains(route, manual));
        Assert.Contains(
            "back_off",
            paths.GetProperty("/api/settings").GetProperty("patch").GetProperty("requestBody").ToString()
        );
    }

    [Fact]
    public void ExperimentsAreStartedStoppedListedAndFetched()
    {
        using var daemon = new HostedDaemon();
        DaemonClient api = daemon.Api;
        string stopped = api.StartExperiment(LongPlan);
        api.Send("POST", "api/experiments", ShortPlan).AssertRefused(HttpStatusCode.Conflict, stopped);
        api.Send("PATCH", "api/settings", """{ "back_off": 20 }""").AssertRefused(HttpStatusCode.Conflict, stopped);
        api.WaitForExperiment(stopped, run => run.GetProperty("results").ValueKind == JsonValueKind.Object);
        Assert.Equal(
            "stopped",
            api.Send("POST", $"api/experiments/{stopped}/stop").Json().GetProperty("state").GetString()
        );

        string finished = api.StartExperiment(ShortPlan);
        JsonElement points = api.FinishExperiment(finished).GetProperty("arms")[1].GetProperty("points");
        Assert.Equal((3, 60), (points.GetArrayLength(), points[2].GetProperty("delivered").GetInt32()));
        Assert.Equal(
            [(finished, "finished"), (stopped, "stopped")],
            api.Get("api/experiments")
                .EnumerateArray()
                .Select(run => (run.GetProperty("id").GetString(), run.GetProperty("state").GetString()))
        );
        Assert.Contains("=1+1 &lt;b&gt;", api.Send("GET", $"api/experiments/{finished}/report.html").Text);
        Assert.DoesNotMatch("(^|[,\n])\"?=", api.Send("GET", $"api/experiments/{finished}/points.csv").Text);
        Assert.Contains("<svg", api.Send("GET", $"api/experiments/{finished}/plot.svg").Text);

        // The link is the daemon's again.
        api.WaitForCount("receiver.frames", api.Status("receiver.frames").GetInt64() + 2);
    }

    [Theory]
    [InlineData(RunArchive.MostListed)]
    [InlineData(RunArchive.MostListed + 1)]
    public void TheListHasALimitAndADamagedRunIsListedWithItsFault(int runs)
    {
        using var folder = new TempFolder();
        for (int run = 0; run < runs; run++)
        {
            File.WriteAllText(
                ExperimentResult.PathIn(Directory.CreateDirectory(folder.PathOf($"run-{run}")).FullName),
                "not a result\n"
            );
        }

        IReadOnlyList<RunView> listed = new RunArchive(
            DaemonSettings.From() with
            {
                ResultsFolder = folder.Root,
            }
        ).List();
        Assert.Equal(RunArchive.MostListed, listed.Count);
        Assert.All(listed, run => Assert.True(run.State == RunState.Failed && run.Detail!.Contains(run.Id)));
    }

    [Fact]
    public void AnExperimentUsesTheDaemonsIqAddressesAndEndsWhenTransmissionIsSwitchedOff()
    {
        string address = Loopback.FreeZmqAddress();
        using var daemon = new HostedDaemon(
            $"\"IqOut\": \"{address}\", \"IqIn\": \"{address}\", \"Overload\": \"wait\""
        );
        DaemonClient api = daemon.Api;
        api.Send("POST", "api/experiments", """{ "modes": "ht40-mcs0" }""")
            .AssertRefused(HttpStatusCode.BadRequest, "40 MS/s");

        JsonElement results = api.FinishExperiment(api.StartExperiment("""{ "frames": 40, "levels": "-20,-30" }"""));
        Assert.All(
            results.GetProperty("arms").EnumerateArray().SelectMany(arm => arm.GetProperty("points").EnumerateArray()),
            point => Assert.Equal(40, point.GetProperty("delivered").GetInt32())
        );
        Assert.InRange(api.Status("receiver.samples").GetInt64(), 160 * 1000, long.MaxValue);

        string endless = api.StartExperiment("""{ "frames": 10000000, "levels": -20 }""");
        Assert.False(
            api.Send("PATCH", "api/settings", """{ "transmit": false }""").Json().GetProperty("transmit").GetBoolean()
        );
        Assert.Equal("stopped", api.Get($"api/experiments/{endless}").GetProperty("state").GetString());
        api.Send("POST", "api/experiments", "{}").AssertRefused(HttpStatusCode.BadRequest, "Transmission is off");
    }
}
