using System.Text.Json;
using Radio.Simulation.Goodput;

namespace Radio.Experiments.Goodput;

/// <summary>The link of a goodput measurement on radios, as it was found before the first burst.</summary>
/// <param name="Role">Of the side that holds the results.</param>
/// <param name="Link">The link's settings, as an experiment's plan.</param>
/// <param name="Stations">The transmitter and the receiver, at the gains that were found.</param>
/// <param name="Width">Of the channel on the air, in hertz.</param>
/// <param name="SnrOffsetDb">The mean SNR less the transmit level in dBFS.</param>
/// <param name="HighestSnrDb">At the highest level that the back-off allows.</param>
internal sealed record RadioSetup(
    ExperimentRole Role,
    JsonElement Link,
    IReadOnlyList<StationRecord> Stations,
    double Width,
    double SnrOffsetDb,
    double HighestSnrDb
)
{
    internal bool IsSound => Stations is [not null, not null] && Math.Abs(SnrOffsetDb) < 300 && Width > 0;

    /// <summary>The points that are measured: the first of those that were asked for, which ascend.</summary>
    public IReadOnlyList<double> Reached(IEnumerable<double> snrsDb) => [.. snrsDb.Where(snr => snr <= HighestSnrDb)];
}

/// <summary>One run at one SNR. The arms take turns in it, so it is stored for all of them or for none.</summary>
/// <param name="Tallies">By arm.</param>
/// <param name="Bursts">All that were sent, the uncounted and the spoiled included.</param>
/// <param name="Spoiled">Bursts that were left out for every arm.</param>
/// <param name="Seconds">That all those bursts took.</param>
internal sealed record RadioStretch(IReadOnlyList<RunTally> Tallies, int Bursts, int Spoiled, double Seconds)
{
    /// <summary>The mean of the receiver's estimates; null if no frame was delivered.</summary>
    public double? SnrDb { get; init; }

    internal int Point => Tallies[0].Point;

    internal int Run => Tallies[0].Run;

    public bool IsSound(int arms) =>
        Tallies.Count == arms
        && Tallies.All(tally => tally is not null && (tally.Point, tally.Run) == (Point, Run))
        && (uint)Spoiled < Bursts
        && Seconds is >= 0 and < 1e9
        && Math.Abs(SnrDb ?? 0) < 300;
}

/// <summary>What a measurement on radios knows beyond its counts.</summary>
internal sealed record RadioRecord(RadioSetup Setup, IReadOnlyList<RadioStretch> Stretches)
{
    // Ten runs of indoor fading give a point's mean SNR to about half of this.
    private const double SnrToleranceDb = 1.5;

    // Rarer than this, spoiled bursts are only mentioned in the methods.
    private const double ToleratedSpoiledShare = 0.01;

    public long Bursts => Stretches.Sum(stretch => (long)stretch.Bursts);

    public long Spoiled => Stretches.Sum(stretch => (long)stretch.Spoiled);

    /// <summary>The mean time from one of an arm's frames to its next.</summary>
    public double IntervalSeconds => Stretches.Sum(stretch => stretch.Seconds) / Math.Max(1, Bursts);

    /// <summary>The receiver's mean estimate at each point that is measured, or the point's own SNR where it has none.</summary>
    public IReadOnlyList<double> EstimatedSnrsDb(IReadOnlyList<double> snrsDb)
    {
        ILookup<int, double> ratios = Stretches
            .Where(stretch => stretch.SnrDb is not null)
            .ToLookup(stretch => stretch.Point, stretch => Decibels.ToPower(stretch.SnrDb!.Value));
        return
        [
            .. Setup
                .Reached(snrsDb)
                .Select((own, point) => ratios.Contains(point) ? Decibels.FromPower(ratios[point].Average()) : own),
        ];
    }

    /// <summary>Null if the link reaches every SNR that was asked for.</summary>
    public string? Shortfall(IReadOnlyList<double> snrsDb) =>
        snrsDb.Where(snr => snr > Setup.HighestSnrDb).ToArray() is { Length: > 0 } beyond
            ? $"The link reaches an SNR of {Math.Floor(10 * Setup.HighestSnrDb) / 10:0.0} dB, "
                + $"so it cannot measure at {Listed(beyond)} dB. Raise --max-tx-gain, or take attenuation out."
            : null;

    public IEnumerable<string> Warnings(IReadOnlyList<double> snrsDb)
    {
        if (Shortfall(snrsDb) is string shortfall)
        {
            yield return shortfall;
        }

        (double Axis, double Seen)[] astray =
        [
            .. snrsDb
                .Zip(EstimatedSnrsDb(snrsDb))
                .Where(point => Math.Abs(point.Second - point.First) > SnrToleranceDb),
        ];
        if (astray.Length > 0)
        {
            yield return $"At {Listed(astray.Select(point => point.Axis))} dB the receiver estimated "
                + $"{Listed(astray.Select(point => point.Seen))} dB. The radios distort, or the channel did not keep its mean; "
                + "the gains include that.";
        }

        if (Spoiled > ToleratedSpoiledShare * Bursts)
        {
            yield return $"Overflows, underflows or lost markers spoiled {Spoiled} of {Bursts} bursts. "
                + "They count for no arm, but they delayed the feedback.";
        }
    }

    private static string Listed(IEnumerable<double> decibels) => string.Join(", ", decibels.Select(db => $"{db:0.#}"));
}
