using System.Text.Json;
using Radio.Results;
using Radio.Soapy;

namespace Radio.Experiments;

/// <summary>What a run has measured so far. Immutable.</summary>
internal sealed record ExperimentResult
{
    public const string Format = "radio-experiment";
    public const int Version = 1;
    public const string FileName = "results.jsonl";

    public ExperimentResult(string folder, ExperimentHeader header)
    {
        Folder = folder;
        Role = header.Role;
        Arms = header.Arms;
        GivenPlan = ExperimentPlan.Parse(header.Plan.GetRawText(), $"plan in '{folder}'");
    }

    public string Folder { get; }

    public ExperimentRole Role { get; }

    public IReadOnlyList<ArmRecord> Arms { get; }

    /// <summary>The plan as the user gave it.</summary>
    public ExperimentPlan GivenPlan { get; }

    /// <summary>The plan with its sweep settled: running it sends the same frames again.</summary>
    public ExperimentPlan Plan => Settle(GivenPlan);

    public IReadOnlyList<SessionRecord> Sessions { get; private init; } = [];

    /// <summary>The ends of the link in the latest session, the transmitter first.</summary>
    public IReadOnlyList<StationRecord> Stations => Sessions is [.., { Stations: { } stations }] ? stations : [];

    /// <summary>The settings of every radio that took part.</summary>
    public IEnumerable<RadioSettings> Radios =>
        Sessions
            .Select(session => session.Device)
            .Concat(Stations.Select(station => station.Settings))
            .OfType<RadioSettings>();

    /// <summary>The sweep in dBFS, highest first; empty until the first pass is done.</summary>
    public IReadOnlyList<double> Levels => Sweep?.LevelsDb ?? [];

    /// <summary>Lowest level first.</summary>
    public IReadOnlyList<PointRecord> Points { get; private init; } = [];

    /// <summary>The ideal receiver's points, on the built-in channel's scale of levels; null until the run ends.</summary>
    public IReadOnlyList<PointRecord>? Ideal { get; init; }

    public IdealBasis? IdealBasis { get; private init; }

    public ObservedPoint? Survey { get; private init; }

    /// <summary>The points that have an observation, and the survey if this side knows the level that it was sent at.</summary>
    public IEnumerable<ObservedPoint> Observed =>
        ObservedSweep.Concat(Survey is null || Role != ExperimentRole.Both ? [] : [Survey]);

    public IReadOnlyList<ObservedPoint> ObservedSweep { get; private init; } = [];

    /// <summary>Levels that need not be measured again.</summary>
    public IEnumerable<double> FinishedLevels => Points.Where(point => !point.Cut).Select(point => point.LevelDb);

    public bool IsComplete => Levels.Count > 0 && FinishedLevels.Count() == Levels.Count;

    public string Title =>
        GivenPlan.Label is { Length: > 0 } label
            ? label
            : Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(Folder)));

    private SweepRecord? Sweep { get; init; }

    public static string PathIn(string folder) => Path.Combine(folder, FileName);

    /// <summary>Reads a run, finished or not, from its folder or its results file.</summary>
    public static ExperimentResult Load(string folderOrFile)
    {
        bool isFile = File.Exists(folderOrFile);
        string path = isFile ? folderOrFile : PathIn(folderOrFile);
        JournalContents contents = Journal.Read(path, Format, Version);
        ExperimentHeader header = Journal.Deserialize<ExperimentHeader>(contents.Header, path);
        var result = new ExperimentResult(
            isFile ? Path.GetDirectoryName(Path.GetFullPath(path))! : folderOrFile,
            header
        );
        if (
            result.Arms.Count != result.GivenPlan.Arms.Count
            || result.Arms.Any(arm =>
                arm
                    is not {
                        AirtimeUs: > 0 and < 1e9,
                        ScaleDb: > -30 and < 30,
                        Drive: null or { BackOffDb: > -30 and < 50 }
                    }
            )
        )
        {
            throw new BadInputException($"'{path}' is damaged: its arms do not match its plan.");
        }

        foreach ((int index, JsonElement record) in contents.Records.Index())
        {
            ResultLine line = Journal.Deserialize<ResultLine>(record, path);
            result = result.Fits(line)
                ? result.With(line)
                : throw new BadInputException($"'{path}' is damaged: record {index + 2} holds impossible numbers.");
        }

        return result;
    }

    public ExperimentPlan Settle(ExperimentPlan plan) =>
        Sweep is null ? plan : plan.WithSweep(Sweep) with { Radio = FoundGains.Apply(plan.Radio, GivenPlan, Stations) };

    public ExperimentResult With(ResultLine line) =>
        this with
        {
            Sessions = line.Session is null ? Sessions : [.. Sessions, line.Session],
            Sweep = line.Sweep ?? Sweep,
            Points = line.Point is not PointRecord added
                ? Points
                :
                [
                    .. Points
                        .Where(point => point.LevelDb != added.LevelDb)
                        .Append(added)
                        .OrderBy(point => point.LevelDb),
                ],
            Ideal = line.Ideal ?? Ideal,
            IdealBasis = line.Ideal is null ? IdealBasis : line.IdealBasis,
            Survey = line.Survey ?? Survey,
            ObservedSweep = ObservedWith(line),
        };

    private ObservedPoint[] ObservedWith(ResultLine line)
    {
        IEnumerable<ObservedPoint> others = ObservedSweep.Where(point => point.Counts.LevelDb != line.Point?.LevelDb);
        return line is { Point: { } counts, Seen: { } seen } ? [.. others, new(counts, seen)] : [.. others];
    }

    private bool Fits(ResultLine line) =>
        (line.Sweep is null || (Sweep is null && line.Sweep.IsSound()))
        && (line.Point is null || (Levels.Contains(line.Point.LevelDb) && Fits(line.Point)))
        && (line.Ideal ?? []).All(Fits)
        && line.Seen?.IsSound(GivenPlan) != false
        && (line.Survey is null || (Fits(line.Survey.Counts) && line.Survey.Seen.IsSound(GivenPlan)))
        && (line.IdealBasis?.White ?? []).All(Fits)
        && Math.Abs(line.IdealBasis?.SnrOffsetDb ?? 0) < 1000
        && (line.Session?.Stations ?? []).All(station => station is not null);

    private bool Fits(PointRecord? point) => point is { Sent: > 0 } && point.IsSound(Arms.Count);
}
