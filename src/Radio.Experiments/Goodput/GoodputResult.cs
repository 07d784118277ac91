using Radio.Simulation.Goodput;

namespace Radio.Experiments.Goodput;

/// <summary>A measurement as far as it has come.</summary>
internal sealed record GoodputResult(GoodputPlan Plan, IReadOnlyList<RunTally> Tallies)
{
    /// <summary>Null for a simulation.</summary>
    public RadioRecord? Radio { get; init; }

    /// <summary>Those of the plan's that the link reaches.</summary>
    public IReadOnlyList<double> SnrsDb => Radio?.Setup.Reached(Plan.SnrDb) ?? Plan.SnrDb;

    public int TalliesInAll => Plan.Runs * Plan.Arms.Count * SnrsDb.Count;

    public GoodputSummary Summarise() => GoodputSummary.Of(Plan.Arms, SnrsDb, Tallies);

    /// <summary>
    /// The same counts against the receiver's estimates, in which distortion counts as noise. An error floor stretches
    /// distances in transmit level, but not those. Null for a simulation.
    /// </summary>
    public GoodputSummary? SummariseUndistorted() =>
        Radio is null ? null : GoodputSummary.Of(Plan.Arms, Radio.EstimatedSnrsDb(Plan.SnrDb), Tallies);
}
