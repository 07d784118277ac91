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
    private readonly List<RadioStretch> stretches;
    private readonly RadioSetup? setup;

    private GoodputStore(string folder, Journal journal, GoodputResult result)
    {
        (Folder, this.journal, Plan, tallies) = (folder, journal, result.Plan, [.. result.Tallies]);
        (setup, stretches) = (result.Radio?.Setup, [.. result.Radio?.Stretches ?? []]);
    }

    public string Folder { get; }

    public GoodputPlan Plan { get; }

    public GoodputResult Result =>
        new(Plan, [.. tallies]) { Radio = setup is null ? null : new(setup, [.. stretches]) };

    public int Count => tallies.Count;

    public static bool IsIn(string folder) => File.Exists(Path.Combine(folder, CountsFile));

    /// <summary>Starts a measurement, or resumes the one in the folder if its plan is the same.</summary>
    /// <param name="folder">Null for a new one under ./results.</param>
    /// <param name="plan">What is to be measured.</param>
    /// <param name="setup">The link of a new measurement on radios.</param>
    public static GoodputStore Open(string? folder, GoodputPlan plan, RadioSetup? setup = null)
    {
        folder = OutputFiles.GivenOrNewFolder(folder, "goodput");
        string path = Path.Combine(folder, CountsFile);
        if (Find(folder, plan) is null)
        {
            var empty = new GoodputResult(plan, []) { Radio = setup is null ? null : new(setup, []) };
            return new(folder, Journal.Create(path, Format, Version, new Header(plan) { Radio = setup }), empty);
        }

        Journal resumed = Journal.Resume(path, Format, Version, out JournalContents contents);
        return new(folder, resumed, Read(contents, path));
    }

    /// <summary>What the folder holds of this plan; null if it is free. Refuses a folder that holds anything else.</summary>
    public static GoodputResult? Find(string? folder, GoodputPlan plan)
    {
        if (folder is null)
        {
            return null;
        }

        if (!IsIn(folder) || new FileInfo(Path.Combine(folder, CountsFile)).Length == 0)
        {
            OutputFiles.RefuseExisting(folder, GoodputReport.Files);
            return null;
        }

        GoodputResult stored = Load(folder);
        return stored.Plan.FirstDifference(plan) is string difference
            ? throw new BadInputException(
                $"'{folder}' holds another measurement: {difference}. Repeat its command to resume it, or choose another folder."
            )
            : stored;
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

    public void Add(RadioStretch stretch)
    {
        journal.Append(stretch);
        stretches.Add(stretch);
        tallies.AddRange(stretch.Tallies);
    }

    public void Dispose() => journal.Dispose();

    // A simulation has a line for each tally, and a measurement on radios one for each stretch.
    private static GoodputResult Read(JournalContents contents, string path)
    {
        T[] Lines<T>() => [.. contents.Records.Select(line => Journal.Deserialize<T>(line, path))];

        Header header = Journal.Deserialize<Header>(contents.Header, path);
        RadioRecord? radio = header.Radio is null ? null : new(header.Radio, Lines<RadioStretch>());
        RunTally[] tallies = radio is null ? Lines<RunTally>() : [.. radio.Stretches.SelectMany(one => one.Tallies)];
        var result = new GoodputResult(header.Plan, tallies) { Radio = radio };
        return IsSound(result)
            ? result
            : throw new BadInputException($"'{path}' is damaged: its counts do not fit its plan.");
    }

    private static bool IsSound(GoodputResult result)
    {
        (GoodputPlan plan, IReadOnlyList<RunTally> tallies) = result;
        int points = result.SnrsDb.Count;
        bool linkFits = result.Radio is RadioRecord radio
            ? plan.IsOnRadio && radio.Setup.IsSound && radio.Stretches.All(one => one.IsSound(plan.Arms.Count))
            : !plan.IsOnRadio;
        return plan.IsSound
            && linkFits
            && points > 0
            && tallies.All(tally => Fits(tally, plan) && tally.Point < points)
            && tallies.DistinctBy(tally => (tally.Arm, tally.Point, tally.Run)).Count() == tallies.Count;
    }

    private static bool Fits(RunTally tally, GoodputPlan plan) =>
        (uint)tally.Arm < plan.Arms.Count
        && (uint)tally.Point < plan.SnrDb.Count
        && (uint)tally.Run < plan.Runs
        && tally is { Frames: > 0, GoodputSum: >= 0 and < 1e18, AirtimeSeconds: >= 0, PowerSum: > 1e-6 and < 1e12 }
        && (uint)tally.Lost <= tally.Frames;

    internal sealed record Header(GoodputPlan Plan)
    {
        public RadioSetup? Radio { get; init; }
    }
}
