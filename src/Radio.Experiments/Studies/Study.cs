using System.Text.Json;
using Radio.Input;
using Radio.Results;
using Radio.Simulation;

namespace Radio.Experiments;

/// <summary>One value of a study and its result, which is null until its run has finished.</summary>
internal sealed record StudyPoint(string Value, ExperimentResult? Result);

/// <summary>
/// One experiment for each value of a key, each an ordinary run in a folder of its own. Several processes may share
/// the study's folder, each with a shard of the values.
/// </summary>
internal sealed class Study
{
    public const string FileName = "study.json";
    public const int Version = 1;

    private const string Format = "radio-study";
    private const int LongestFolderName = 60;

    private readonly ExperimentPlan[] plans;

    /// <summary>Checks every value's plan, so that a mistake in the last does not show only after hours.</summary>
    public Study(ExperimentPlan plan, Variation variation)
    {
        Plan = plan;
        Variation = variation;
        plans = [.. variation.Values.Select(value => variation.Apply(plan, value))];
    }

    public ExperimentPlan Plan { get; }

    public Variation Variation { get; }

    public static bool IsIn(string? folder) => folder is not null && File.Exists(Path.Combine(folder, FileName));

    public static Study Load(string folder)
    {
        string path = Path.Combine(folder, FileName);
        string text = UserText.ReadFile(path, "study", Journal.MaxBytes);
        Stored stored = Journal.Deserialize<Stored>(UserJson.ParseObject(text, $"study '{path}'"), path);
        return stored switch
        {
            { Format: not Format } => throw new BadInputException($"'{path}' is not a {Format} file."),
            { Version: > Version } => throw new BadInputException(
                $"'{path}' is in version {stored.Version} of the format and this program reads up to {Version}. Update Radio."
            ),
            _ => new(
                ExperimentPlan.Parse(stored.Plan.GetRawText(), $"plan in '{path}'"),
                Variation.Parse(stored.Vary) with
                {
                    Channels = stored.Channels,
                }
            ),
        };
    }

    /// <summary>Makes the folder this study's, or checks that it is.</summary>
    /// <param name="folder">The study's folder.</param>
    /// <param name="mayExist">Whether this is a resumption or a shard, and so may find the study there.</param>
    public void Claim(string folder, bool mayExist)
    {
        if (!IsIn(folder))
        {
            OutputFiles.RefuseExisting(folder, [ExperimentResult.FileName, .. mayExist ? [] : StudyReport.Files]);
            OutputFiles.Replace(Path.Combine(OutputFiles.MakeFolder(folder), FileName), ToText());
            return;
        }

        if (!mayExist)
        {
            throw new BadInputException(
                $"'{folder}' already holds a study, and results are never overwritten. Add --resume, or choose another folder."
            );
        }

        Study stored = Load(folder);
        if (stored.VaryText != VaryText || !stored.Fingerprints.SequenceEqual(Fingerprints))
        {
            throw new BadInputException(
                $"'{folder}' holds a study of other values or another plan. Resume it without those flags."
            );
        }

        ResumeCheck.SamePlan(stored.Plan, Plan, folder);
    }

    /// <summary>The numbers of the values that fall to a shard.</summary>
    public IEnumerable<int> ValuesOf(Shard shard) =>
        Enumerable.Range(0, (int)shard.FramesAmong(plans.Length)).Select(ordinal => (int)shard.Frame(ordinal));

    /// <summary>Runs what is left of one value's experiment.</summary>
    public ExperimentResult Run(int index, string folder, ExperimentOptions options, CancellationToken cancel)
    {
        string own = FolderOf(index, folder);
        return Finished(own)
            ?? ExperimentRunner.Run(plans[index], options with { Folder = own, Resume = HasBegun(own) }, cancel);
    }

    public IReadOnlyList<StudyPoint> Read(string folder) =>
        [.. Variation.Values.Select((value, index) => new StudyPoint(value, Finished(FolderOf(index, folder))))];

    // The closing semicolon keeps a single value that holds commas in one piece.
    private string VaryText => $"{Variation.Key}={string.Join(';', Variation.Values)};";

    private IEnumerable<ulong> Fingerprints => plans.Prepend(Plan).Select(plan => plan.Fingerprint);

    private static bool HasBegun(string run) =>
        new FileInfo(ExperimentResult.PathIn(run)) is { Exists: true, Length: > 0 };

    // The summary is written only once a run has ended.
    private static ExperimentResult? Finished(string run) =>
        File.Exists(Path.Combine(run, ExperimentReport.SummaryFile))
        && ExperimentResult.Load(run) is { IsComplete: true } result
            ? result
            : null;

    private string FolderOf(int index, string folder)
    {
        IEnumerable<char> name = $"{Variation.Key}-{Variation.Values[index]}"
            .Select(letter => char.IsAsciiLetterOrDigit(letter) || letter is '.' or '-' ? letter : '_')
            .Take(LongestFolderName);
        return Path.Combine(folder, $"{index + 1:000}-{string.Concat(name)}");
    }

    private string ToText()
    {
        Dictionary<string, StoredChannel> channels = Variation
            .Values.Zip(plans, (value, plan) => (Value: value, plan.Channel))
            .Where(run => run.Channel?.Fading is { Source: not null } fading && fading != Plan.Channel?.Fading)
            .ToDictionary(
                run => run.Value,
                run => new StoredChannel(run.Channel!.ToString(), run.Channel.Fading!.Source!)
            );
        var stored = new Stored(Format, Version, VaryText, Plan.ToJson(), channels.Count == 0 ? null : channels);
        return JsonSerializer.Serialize(stored, Journal.JsonFormat) + "\n";
    }

    private sealed record Stored(
        string Format,
        int Version,
        string Vary,
        JsonElement Plan,
        Dictionary<string, StoredChannel>? Channels = null
    );
}
