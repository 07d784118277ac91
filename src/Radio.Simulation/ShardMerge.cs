using System.Globalization;

namespace Radio.Simulation;

/// <summary>Adds up the shards of one run.</summary>
internal static class ShardMerge
{
    private const int MostNamed = 20;

    /// <summary>The whole run's settings and counts, and what is still lacking, if anything.</summary>
    /// <exception cref="BadInputException">The shards overlap or differ in their settings.</exception>
    public static (SimulationSettings Settings, IReadOnlyList<SimulationPoint> Points, string? Lacking) Merge(
        IReadOnlyList<StoredSimulation> shards
    )
    {
        // A shard that was killed before it stored its SNRs has nothing to compare.
        StoredSimulation first = shards.FirstOrDefault(HasBegun) ?? shards[0];
        var byIndex = new Dictionary<int, StoredSimulation>();
        foreach (StoredSimulation shard in shards)
        {
            if (Difference(first, shard) is string difference)
            {
                throw new BadInputException(
                    $"'{first.Path}' and '{shard.Path}' differ in their settings: {difference}."
                );
            }

            if (!byIndex.TryAdd(shard.Settings.Shard.Index, shard))
            {
                throw new BadInputException(
                    $"'{byIndex[shard.Settings.Shard.Index].Path}' and '{shard.Path}' overlap: both are shard {shard.Settings.Shard}."
                );
            }
        }

        int count = first.Settings.Shard.Count;
        string[] lacks =
        [
            .. Name(
                "Missing",
                Enumerable
                    .Range(1, count)
                    .Where(index => !byIndex.ContainsKey(index))
                    .Select(index => new Shard(index, count))
            ),
            .. Name("Unfinished", shards.Where(shard => !IsFinished(shard)).Select(shard => shard.Settings.Shard)),
        ];
        SimulationPoint[] points =
        [
            .. first.Settings.SnrsDb.Select(snr => new SimulationPoint(
                snr,
                shards.Sum(shard => PointOf(shard, snr).Frames),
                shards.Sum(shard => PointOf(shard, snr).Errors)
            )
            {
                BitErrors = shards.Sum(shard => PointOf(shard, snr).BitErrors),
                FramesWithoutBits = shards.Sum(shard => PointOf(shard, snr).FramesWithoutBits),
            }),
        ];
        return (
            first.Settings with
            {
                Shard = Shard.Whole,
            },
            points,
            lacks.Length == 0 ? null : string.Join(" ", lacks)
        );
    }

    private static bool HasBegun(StoredSimulation shard) => shard.Settings.SnrsDb.Count > 0;

    private static bool IsFinished(StoredSimulation shard) =>
        HasBegun(shard) && shard.Settings.SnrsDb.All(snr => shard.Settings.IsFinished(PointOf(shard, snr)));

    private static SimulationPoint PointOf(StoredSimulation shard, double snrDb) =>
        shard.Points.GetValueOrDefault(snrDb);

    private static string? Difference(StoredSimulation first, StoredSimulation other)
    {
        (SimulationSettings a, SimulationSettings b) = (first.Settings, other.Settings);
        string? difference = SimulationFile.Difference(a, b)
            ?? (
                a.Shard.Count == b.Shard.Count
                    ? null
                    : $"--shard {a.Shard} against {b.Shard}, which divide the frames differently"
            );
        return difference is not null || !HasBegun(other)
            ? difference
            : SimulationFile.Differing("--snr", List(a.SnrsDb), List(b.SnrsDb))
                ?? SimulationFile.Differing("--errors", a.Errors, b.Errors)
                ?? SimulationFile.Differing("--max-frames", a.MaxFrames, b.MaxFrames);
    }

    private static string List(IEnumerable<double> values) =>
        string.Join(',', values.Order().Select(value => value.ToString(CultureInfo.InvariantCulture)));

    private static IEnumerable<string> Name(string state, IEnumerable<Shard> shards)
    {
        string[] names =
        [
            .. shards.Select(shard =>
                shard.Index == shard.Count && shard.Count > 1
                    ? $"{shard} (also written 0/{shard.Count})"
                    : shard.ToString()
            ),
        ];
        string more = names.Length > MostNamed ? $" and {names.Length - MostNamed} more" : "";
        return names.Length == 0 ? [] : [$"{state} shards: {string.Join(", ", names.Take(MostNamed))}{more}."];
    }
}
