using Radio.Results;
using Radio.Simulation.Goodput;

namespace Radio.Experiments.Goodput;

/// <summary>The folder of a goodput measurement. Each finished run is on disk at once, so that it can be resumed.</summary>
internal sealed class GoodputStore : IDisposable
{
    public const string CountsFile = "goodput.jsonl";

    private const string Format = "radio-goodput";
    private const int Version = 1;

    private readonly Journal journal;
    private readonly List<RunTally> tallies;

    private GoodputStore(string folder, Journal journal, GoodputResult result) =>
        (Folder, this.journal, Plan, tallies) = (folder, journal, result.Plan, [.. result.Tallies]);

    public string Folder { get; }

    public GoodputPlan Plan { get; }

    public GoodputResult Result => new(Plan, [.. tallies]);

    public int Count => tallies.Count;

    public static bool IsIn(string folder) => File.Exists(Path.Combine(folder, CountsFile));

    /// <summary>Starts a measurement, or resumes the one in the folder if its plan is the same.</summary>
    /// <param name="folder">Null for a new one under ./results.</param>
    /// <param name="plan">What is to be measured.</param>
    public static GoodputStore Open(string? folder, GoodputPlan plan)
    {
        folder = folder is null ? OutputFiles.NewFolder("results", "goodput") : OutputFiles.MakeFolder(folder);
        string path = Path.Combine(folder, CountsFile);
        if (!File.Exists(path) || new FileInfo(path).Length == 0)
        {
            OutputFiles.RefuseExisting(folder, GoodputReport.Files);
            return new(folder, Journal.Create(path, Format, Version, new Header(plan)), new(plan, []));
        }

        if (Load(folder).Plan.FirstDifference(plan) is string difference)
        {
            throw new BadInputException(
                $"'{folder}' holds another measurement: {difference}. Repeat its command to resume it, or choose another folder."
            );
        }

        Journal resumed = Journal.Resume(path, Format, Version, out JournalContents contents);
        return new(folder, resumed, Read(contents, path));
    }

    public static GoodputResult Load(string folder)
    {
        string path = Path.Combine(folder, CountsFile);
        return Read(Journal.Read(path, Format, Version), path);
    }

    public void Add(RunTally tally)
    {
        journal.Append(tally);
        tallies.Add(tally);
    }

    public void Dispose() => journal.Dispose();

    private static GoodputResult Read(JournalContents contents, string path)
    {
        GoodputPlan plan = Journal.Deserialize<Header>(contents.Header, path).Plan;
        RunTally[] tallies = [.. contents.Records.Select(line => Journal.Deserialize<RunTally>(line, path))];
        bool repeats = tallies.DistinctBy(tally => (tally.Arm, tally.Point, tally.Run)).Count() < tallies.Length;
        return plan.IsSound && !repeats && tallies.All(tally => Fits(tally, plan))
            ? new(plan, tallies)
            : throw new BadInputException($"'{path}' is damaged: its counts do not fit its plan.");
    }

    private static bool Fits(RunTally tally, GoodputPlan plan) =>
        (uint)tally.Arm < plan.Arms.Count
        && (uint)tally.Point < plan.SnrDb.Count
        && (uint)tally.Run < plan.Runs
        && tally is { Frames: > 0, GoodputSum: >= 0 and < 1e18, AirtimeSeconds: >= 0, PowerSum: > 1e-6 and < 1e12 }
        && (uint)tally.Lost <= tally.Frames;

    internal sealed record Header(GoodputPlan Plan);
}

/// <summary>A measurement as far as it has come.</summary>
internal sealed record GoodputResult(GoodputPlan Plan, IReadOnlyList<RunTally> Tallies)
{
    public GoodputSummary Summarise() => GoodputSummary.Of(Plan.Arms, Plan.SnrDb, Tallies);
}
