using Radio.Experiments;
using Radio.Results;

namespace Radio.Host.Daemon;

/// <summary>The experiments in the results folder, whoever ran them. A run is read again only when its file has changed.</summary>
internal sealed class RunArchive(DaemonSettings settings)
{
    public const int MostListed = 200;

    private readonly Dictionary<string, (long Length, RunView? View)> known = [];

    public string NewFolder() => OutputFiles.NewFolder(settings.ResultsFolder, "experiment");

    /// <summary>The folder of a stored run. An id is only ever compared with the folders' names, so it cannot lead outside them.</summary>
    public string FolderOf(string id) =>
        Folders().FirstOrDefault(folder => folder.Name == id)?.FullName
        ?? throw new BadHttpRequestException($"There is no experiment '{id}'.", StatusCodes.Status404NotFound);

    public RunView Read(string id) => Describe(ExperimentResult.Load(FolderOf(id)), withResults: true);

    /// <summary>The newest first.</summary>
    public IReadOnlyList<RunView> List()
    {
        FileInfo[] files =
        [
            .. Folders()
                .Select(folder => new FileInfo(ExperimentResult.PathIn(folder.FullName)))
                .OrderByDescending(file => file.LastWriteTimeUtc)
                .Take(MostListed),
        ];
        lock (known)
        {
            if (known.Count > 2 * MostListed)
            {
                known.Clear();
            }

            return [.. files.Select(Entry).OfType<RunView>()];
        }
    }

    private static RunView Describe(ExperimentResult result, bool withResults) =>
        new(
            Path.GetFileName(result.Folder),
            result.GivenPlan.Label,
            result.IsComplete ? RunState.Finished : RunState.Stopped,
            result.FinishedLevels.Count() / (double)Math.Max(result.Levels.Count, 1),
            Detail: null,
            withResults ? ExperimentSummary.Of(result) : null
        );

    private RunView? Entry(FileInfo file)
    {
        if (!known.TryGetValue(file.FullName, out (long Length, RunView? View) entry) || entry.Length != file.Length)
        {
            try
            {
                entry = (file.Length, Describe(ExperimentResult.Load(file.DirectoryName!), withResults: false));
            }
            catch (BadInputException error)
            {
                entry = (file.Length, new(file.Directory!.Name, null, RunState.Failed, 0, error.Message, null));
            }

            known[file.FullName] = entry;
        }

        return entry.View;
    }

    private IEnumerable<DirectoryInfo> Folders() =>
        new DirectoryInfo(settings.ResultsFolder) is { Exists: true } results
            ? results.EnumerateDirectories().Where(folder => File.Exists(ExperimentResult.PathIn(folder.FullName)))
            : [];
}
