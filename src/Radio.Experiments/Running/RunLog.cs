using System.Diagnostics;
using Radio.Results;

namespace Radio.Experiments;

/// <summary>The results of a run as they come: each is on disk before anyone hears of it.</summary>
internal sealed class RunLog : IDisposable
{
    private static readonly TimeSpan ReportInterval = TimeSpan.FromMilliseconds(200);

    private readonly Journal journal;
    private readonly Action<ExperimentProgress>? progress;
    private string stage = "starting";
    private long reportedAt;

    private RunLog(Journal journal, ExperimentResult result, Action<ExperimentProgress>? progress)
    {
        this.journal = journal;
        this.progress = progress;
        Result = result;
    }

    public ExperimentResult Result { get; private set; }

    public static RunLog Create(string folder, ExperimentHeader header, Action<ExperimentProgress>? progress) =>
        new(
            Journal.Create(ExperimentResult.PathIn(folder), ExperimentResult.Format, ExperimentResult.Version, header),
            new(folder, header),
            progress
        );

    public static RunLog Resume(string folder, Action<ExperimentProgress>? progress)
    {
        Journal journal = Journal.Resume(
            ExperimentResult.PathIn(folder),
            ExperimentResult.Format,
            ExperimentResult.Version,
            out _
        );
        try
        {
            return new(journal, ExperimentResult.Load(folder), progress);
        }
        catch
        {
            journal.Dispose();
            throw;
        }
    }

    public void Add(ResultLine line)
    {
        journal.Append(line);
        Result = Result.With(line);
        reportedAt = 0;
        Report(stage);
    }

    /// <summary>Reports the stage, and the share of the current point that is done.</summary>
    public void Report(string newStage, double ofPoint = 0)
    {
        if (newStage != stage || Stopwatch.GetElapsedTime(reportedAt) >= ReportInterval)
        {
            (stage, reportedAt) = (newStage, Stopwatch.GetTimestamp());
            double fraction =
                Result.Levels.Count == 0 ? 0 : (Result.FinishedLevels.Count() + ofPoint) / Result.Levels.Count;
            progress?.Invoke(new(stage, Math.Min(fraction, 1), Result));
        }
    }

    public void Dispose() => journal.Dispose();
}
