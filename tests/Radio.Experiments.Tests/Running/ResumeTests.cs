using Radio.Soapy;

namespace Radio.Experiments.Tests;

public sealed class ResumeTests : IDisposable
{
    private const string Plan = "\"frames\":40,\"snr\":\"14:0.5:16\",\"target_fer\":0.3";
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("\"tx_gain\":2", "tx_gain was not given and is now 2")]
    [InlineData("\"rx_gain\":\"LNA=8\"", "rx_gain was")]
    [InlineData("\"back_off\":15", "back_off was 12 and is now 15")]
    [InlineData("\"sample_rate\":\"10M\"", "sample_rate was")]
    [InlineData("\"frequency\":\"5G\"", "frequency was")]
    [InlineData("\"device\":\"driver=other\"", "device was")]
    [InlineData("\"rx_antenna\":\"RX2\"", "rx_antenna was")]
    [InlineData("\"label\":\"again\",\"timeout\":30,\"sample_rate\":\"20M\",\"stream_args\":\"a=1\"", null)]
    public void OnlyWhatLeavesTheAxisAloneMayChange(string change, string? cause)
    {
        Exception? error = Record.Exception(() =>
            ResumeCheck.SamePlan(new(), ExperimentPlan.Parse($"{{{change}}}"), "run")
        );

        Assert.True(
            cause is null ? error is null : error is BadInputException && error.Message.Contains(cause),
            error?.Message
        );
    }

    [Fact]
    public void AGainThatOnlyTheRadioKnowsOfIsComparedToo()
    {
        var radio = new RadioSettings
        {
            Device = "driver=x",
            TxGain = 10,
            RxGain = 5,
        };
        ExperimentResult stored = Interrupted(null).With(new() { Session = new(default, "1.0.0") { Device = radio } });
        var station = new StationRecord(ExperimentRole.Transmit, 20e6);

        ResumeCheck.SameRadios(
            stored,
            [station with { Settings = radio with { RxGain = 6, TxGainStages = "PGA=10" } }]
        );
        Exception error = Assert.Throws<BadInputException>(() =>
            ResumeCheck.SameRadios(stored, [station with { Settings = radio with { TxGain = 12 } }])
        );

        Assert.Contains("the transmitter's gain was 10 and is now 12", error.Message);
    }

    [Theory]
    [InlineData("air.sigmf-data")]
    [InlineData("air.cf32")]
    public void AResumedRecordingScoresTheWholeRun(string name)
    {
        string recording = folder.PathOf(name);
        Assert.Equal(2, Interrupted(recording).Points.Count);

        // As a kill may leave it.
        File.AppendAllBytes(recording, [1, 2, 3]);
        ExperimentResult live = Run(
            new()
            {
                Folder = folder.PathOf("run"),
                Record = recording,
                Resume = true,
            },
            CancellationToken.None
        );
        ExperimentResult scored = ExperimentRunner.Run(
            live.Plan with
            {
                IqIn = recording,
            },
            new() { Folder = folder.PathOf("again") },
            CancellationToken.None
        );

        Assert.True(scored.IsComplete);
        Assert.Equal(live.Points.SelectMany(point => point.Arms), scored.Points.SelectMany(point => point.Arms));
    }

    [Fact]
    public void APointThatWasCutIsScoredAgainFromALaterPartOfARecording()
    {
        ExperimentPlan plan = ExperimentPlan.Parse("""{"frames":1,"levels":"-20,-21,-22"}""");
        var points = new List<PointRecord>();
        var scorer = new SweepScorer(plan, [], block => points.Add(block.Point)) { RetriesCutPoints = true };

        // The second part joins a later round of the transmitter.
        foreach (long block in (long[])[0, 1, 7, 8, 9])
        {
            scorer.OnMarker(new(MarkerKind.Boundary, block, plan.Fingerprint, 0, []), default);
        }

        Assert.Equal(
            [(-20, false), (-21, true), (-22, true), (-21, false), (-22, false)],
            points.Select(point => (point.LevelDb, point.Cut))
        );
    }

    [SkippableFact]
    public void AFullDiskEndsOnlyTheRecording()
    {
        Skip.IfNot(File.Exists("/dev/full"), "There is no /dev/full.");
        string recording = File.CreateSymbolicLink(folder.PathOf("air.cf32"), "/dev/full").FullName;

        Assert.True(
            Run(new() { Folder = folder.PathOf("run"), Record = recording }, CancellationToken.None).IsComplete
        );
    }

    private static ExperimentResult Run(ExperimentOptions options, CancellationToken cancel) =>
        ExperimentRunner.Run(ExperimentPlan.Parse($"{{{Plan}}}"), options, cancel);

    private ExperimentResult Interrupted(string? recording)
    {
        using var stop = new CancellationTokenSource();
        var options = new ExperimentOptions
        {
            Folder = folder.PathOf("run"),
            Record = recording,
            Progress = progress =>
            {
                if (progress.Result.Points.Count == 2)
                {
                    stop.Cancel();
                }
            },
        };
        Assert.ThrowsAny<OperationCanceledException>(() => Run(options, stop.Token));
        return ExperimentResult.Load(options.Folder);
    }
}
