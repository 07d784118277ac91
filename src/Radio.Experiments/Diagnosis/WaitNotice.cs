using System.Diagnostics;

namespace Radio.Experiments;

/// <summary>The line that a waiting run shows. It soon gains a diagnosis, and changes seldom enough to be logged.</summary>
internal sealed class WaitNotice(string waiting, ExperimentPlan plan)
{
    private static readonly TimeSpan LookInterval = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan RepeatInterval = TimeSpan.FromSeconds(30);

    private long lookedAt = Stopwatch.GetTimestamp();
    private long changedAt;
    private LinkDiagnosis? shown;

    public string Text => shown is null ? waiting : $"{waiting}. {shown}";

    /// <summary>Whether a run's stage is a wait for the other end, which may last.</summary>
    public static bool IsWait(string stage) => stage.StartsWith("waiting", StringComparison.Ordinal);

    /// <summary>Takes a reading if one is due, and returns the line.</summary>
    public string Update(Func<LinkReading> read)
    {
        if (Stopwatch.GetElapsedTime(lookedAt) >= LookInterval)
        {
            lookedAt = Stopwatch.GetTimestamp();
            LinkDiagnosis now = LinkDiagnosis.Of(read(), plan);
            if (now.Advice != shown?.Advice || Stopwatch.GetElapsedTime(changedAt) >= RepeatInterval)
            {
                (shown, changedAt) = (now, lookedAt);
            }
        }

        return Text;
    }
}
