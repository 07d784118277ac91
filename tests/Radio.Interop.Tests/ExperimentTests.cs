using System.Text.Json;
using Radio.Interop.Tests.GnuRadio;

namespace Radio.Interop.Tests;

public sealed class ExperimentTests : IDisposable
{
    private const string Air = "bits=8,noise=-33,dc=-30,idle=0.02";
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SkippableFact]
    [Trait("Category", "Long")]
    public void ThroughTheGnuRadioChannelTheGainIsThatOfTheBuiltInOne()
    {
        using var grcc = new ChildProcess(
            ChildProcess.Require("grcc"),
            ["-o", folder.Root, Checkout.PathOf("flowgraphs", "channel.grc")]
        );
        Assert.Equal(0, grcc.Finish().ExitCode);
        string toChannel = Loopback.FreeZmqAddress(),
            fromChannel = Loopback.FreeZmqAddress();
        using ChildProcess channel = GnuRadioPython.Start([
            folder.PathOf("channel.py"),
            "--source",
            toChannel,
            "--sink",
            fromChannel,
            "--noise-db=-40",
        ]);
        folder.Write("plan.json", """{ "frames": 3000, "target_fer": 0.03, "timeout": 60 }""");

        JsonElement result = ChildProcess
            .RunRadio(folder.Root, "experiment", "plan.json", "--iq-out", toChannel, "--iq-in", fromChannel, "--json")
            .JsonLines()[0];

        // The noise differs from run to run, and these frames leave a standard error of about 0.06 dB.
        Assert.Equal(1.2, Gain(result), 0.3);
        Assert.Equal(40, result.GetProperty("snr_offset_db").GetDouble(), 0.6);
        Assert.Empty(result.GetProperty("warnings").EnumerateArray());
    }

    [SkippableFact]
    [Trait("Category", "Long")]
    public void TwoProcessesOnTheVirtualRadioFindTheLevelsAndTheGainAndTheRecordingScoresTheSame()
    {
        // The noise differs from run to run. With these frames the gain's lower bound is over four standard errors away.
        folder.Write(
            "plan.json",
            """{ "frequency": "2.412G", "frames": 2000, "target_fer": 0.05, "timeout": 60, "repeat": 600 }"""
        );

        // The transmitter first: the receiver joins somewhere in its second round, or later.
        using (ChildProcess transmitter = Start("plan.json", "transmit", "", "--first-pass", "--out", "sent"))
        {
            transmitter.WaitUntil(() => PointsOnDisk("sent") == 58, "a whole round");
            using ChildProcess late = Start("plan.json", "receive", "ppm=20", "--first-pass", "--out", "pass");
            Assert.True(late.Finish().JsonLines()[0].GetProperty("complete").GetBoolean());
            transmitter.Signal("TERM");
            Assert.Equal(0, transmitter.Finish().ExitCode);
        }

        // The receiver first.
        using ChildProcess receiver = Start(
            "pass/next-plan.json",
            "receive",
            "ppm=20",
            "--out",
            "run",
            "--record",
            "run/air.sigmf-data"
        );
        receiver.WaitFor("waiting for the transmitter");
        using ChildProcess once = Start("pass/next-plan.json", "transmit", "", "--repeat", "0");
        JsonElement live = receiver.Finish().JsonLines()[0];
        Assert.Equal(2, live.GetProperty("measurement").GetArrayLength());
        JsonElement scored = ChildProcess
            .RunRadio(folder.Root, "experiment", "run/plan.json", "--iq-in", "run/air.sigmf-meta", "--json")
            .JsonLines()[0];

        Assert.InRange(Gain(live), 0.9, 1.6);
        Assert.Empty(live.GetProperty("warnings").EnumerateArray());
        Assert.Equal(live.GetProperty("arms").GetRawText(), scored.GetProperty("arms").GetRawText());
        Assert.Equal(
            once.Finish().JsonLines()[0].GetProperty("arms")[1].GetProperty("papr_db").GetDouble(),
            live.GetProperty("arms")[1].GetProperty("papr_db").GetDouble()
        );
        Assert.Contains("ppm=20", File.ReadAllText(folder.PathOf("run/report.html")));
    }

    [SkippableFact]
    [Trait("Category", "Long")]
    public void CuttingTheLinkCountsTheRestAsLost()
    {
        folder.Write(
            "plan.json",
            """{ "frequency": "2.412G", "frames": 300, "levels": "-12:-0.01:-12.99", "timeout": 3 }"""
        );
        using ChildProcess receiver = Start("plan.json", "receive", "", "--out", "run");
        receiver.WaitFor("waiting for the transmitter");
        using (Start("plan.json", "transmit", ""))
        {
            receiver.WaitUntil(() => PointsOnDisk("run") > 0, "a finished point");
        }

        JsonElement result = receiver.Finish().JsonLines()[0];
        JsonElement[] points = [.. result.GetProperty("arms")[1].GetProperty("points").EnumerateArray()];

        Assert.Equal(Enumerable.Repeat(300, 100), points.Select(point => point.GetProperty("sent").GetInt32()));
        Assert.Equal(
            (0, 300),
            (points[0].GetProperty("delivered").GetInt32(), points[^1].GetProperty("delivered").GetInt32())
        );
        Assert.Equal(JsonValueKind.Null, result.GetProperty("gains")[0].GetProperty("gain_db").ValueKind);
        Assert.Contains("The link was cut", receiver.Errors);
    }

    private static double Gain(JsonElement result) => result.GetProperty("gains")[0].GetProperty("gain_db").GetDouble();

    private ChildProcess Start(string plan, string role, string radio, params string[] more) =>
        new(
            ChildProcess.RadioPath,
            [
                "experiment",
                plan,
                "--json",
                "--role",
                role,
                "--device",
                VirtualRadio.Device(folder, $"{Air},{radio}"),
                .. more,
            ],
            folder.Root,
            VirtualRadio.Environment
        );

    private int PointsOnDisk(string run) =>
        new FileInfo(folder.PathOf($"{run}/results.jsonl")) is { Exists: true, Length: > 0 }
            ? Experiments.ExperimentResult.Load(folder.PathOf(run)).Points.Count
            : 0;
}
