using System.Numerics;

namespace Radio.Simulation;

/// <summary>
/// Hands out batches of one point's frames and counts their results in frame order, whichever thread finishes first.
/// So the counts are always those of the first so many frames, which is what makes them repeatable and resumable. Thread-safe.
/// </summary>
internal sealed class PointTally(SimulationSettings settings, SimulationPoint start)
{
    private const int BatchFrames = 64;

    private readonly Lock gate = new();
    private readonly Dictionary<long, (int Count, ulong Failures, int[] BitErrors)> early = [];
    private SimulationPoint counted = start;
    private long handedOut = start.Frames;

    public SimulationPoint Counted
    {
        get
        {
            lock (gate)
            {
                return counted;
            }
        }
    }

    /// <summary>The next frames to run, numbered within the shard; none when the point needs no more.</summary>
    public (long First, int Count) Take()
    {
        lock (gate)
        {
            int count = settings.IsFinished(counted)
                ? 0
                : (int)Math.Min(BatchFrames, settings.FramesOfShard - handedOut);
            handedOut += count;
            return (handedOut - count, count);
        }
    }

    /// <summary>Bit i of <paramref name="failures"/> is set if frame <paramref name="first"/> + i failed.</summary>
    public void Add(long first, int count, ulong failures, int[] bitErrors)
    {
        lock (gate)
        {
            early[first] = (count, failures, bitErrors);
            while (!settings.IsFinished(counted) && early.Remove(counted.Frames, out var batch))
            {
                Count(batch.Count, batch.Failures, batch.BitErrors);
            }
        }
    }

    private void Count(int frames, ulong failures, int[] bitErrors)
    {
        long errors = counted.Errors;
        for (; failures != 0; failures &= failures - 1)
        {
            if (++errors == settings.ErrorsOfShard)
            {
                frames = BitOperations.TrailingZeroCount(failures) + 1;
                break;
            }
        }

        counted = counted with
        {
            Frames = counted.Frames + frames,
            Errors = errors,
            BitErrors = counted.BitErrors + bitErrors.Take(frames).Sum(),
        };
    }
}
