namespace Radio.Experiments.Tests;

public sealed class OwnChannelTests : IDisposable
{
    private const string Plan = """{"channel":"file=room.csv,cfo=20k","snr":"24,20","frames":20,"target_fer":0.5}""";

    private readonly Runs runs = new();

    public void Dispose() => runs.Dispose();

    [Fact]
    public void ARunOpensAndResumesWithoutItsFileButNotWithAChangedOne()
    {
        string room = runs.Folder.Write("room.csv", "delay_ns,power_db\n0,0\n100,-3");
        string planFile = runs.Folder.Write("plan.json", Plan);
        ExperimentResult whole = runs.Run(PlanFormat.Load(planFile));
        string journal = ExperimentResult.PathIn(whole.Folder);
        File.WriteAllLines(journal, File.ReadAllLines(journal)[..^2]);
        var resume = new ExperimentOptions { Folder = whole.Folder, Resume = true };

        File.WriteAllText(room, "delay_ns,power_db\n0,0\n100,-4");
        Assert.Throws<BadInputException>(() => runs.Run(PlanFormat.Load(planFile), resume));
        File.Delete(room);
        ExperimentResult resumed = runs.Run(ExperimentResult.Load(whole.Folder).GivenPlan, resume);

        Assert.Equal(ExperimentSummary.Of(whole).ToJson(), ExperimentSummary.Of(resumed).ToJson());
        Assert.Equal(whole.Plan.Fingerprint, PlanFormat.Load(Path.Combine(whole.Folder, "plan.json")).Fingerprint);
    }

    [Fact]
    public void AStudyOfRoomsKeepsThemToo()
    {
        string room = runs.Folder.Write("room.csv", "delay_ns,power_db\n0,0\n100,-3");
        string folder = runs.Folder.PathOf("study");
        var study = new Study(new(), Variation.Parse($"channel=tgn-b;file={room}"));
        study.Claim(folder, mayExist: false);

        File.WriteAllText(room, "delay_ns,power_db\n0,0\n100,-4");
        Assert.Throws<BadInputException>(() => new Study(new(), study.Variation).Claim(folder, mayExist: true));
        File.Delete(room);
        Study stored = Study.Load(folder);

        Assert.Contains("100,-3", stored.Variation.Apply(stored.Plan, $"file={room}").Channel!.Fading!.Source);
    }

    [Fact]
    public void APlanThatIsNotTheUsersOwnFileOpensNoFile()
    {
        string room = runs.Folder.Write("room.csv", "delay_ns,power_db\n0,0");
        string json = System.Text.Json.JsonSerializer.Serialize(new { channel = $"file={room}" });

        Assert.Contains("channel_data", Assert.Throws<BadInputException>(() => ExperimentPlan.Parse(json)).Message);
    }
}
