namespace Radio.Experiments;

/// <summary>A block's counts, and its observer unless none of it was heard.</summary>
internal sealed record ScoredBlock(long Block, PointRecord Point, BlockObserver? Observer);

/// <summary>
/// Scores a sweep that another machine repeats. It joins at the next boundary and from then on owes a count for every point,
/// once each, in the order they come round.
/// </summary>
internal sealed class SweepScorer(ExperimentPlan plan, IEnumerable<double> finishedLevels, Action<ScoredBlock> scored)
    : IScorer
{
    private readonly IReadOnlyList<double> levels = plan.SweepLevels!;
    private readonly HashSet<double> owed = [.. plan.SweepLevels!.Except(finishedLevels)];
    private readonly HashSet<double> cut = [];
    private readonly ulong fingerprint = plan.Fingerprint;
    private long? block;

    // Null in a block that began before we listened.
    private BlockTally? tally;
    private BlockTally? survey;
    private LinkFaults faults;
    private volatile bool joined;
    private volatile bool transmitterStopped;
    private volatile bool otherPlan;

    /// <summary>Makes the observer of a block.</summary>
    public Func<long, BlockObserver>? Observe { get; init; }

    /// <summary>Takes each <see cref="SignalSurvey"/> that was heard.</summary>
    public Action<ScoredBlock>? Surveyed { get; init; }

    public BlockObserver? Observer => survey?.Observer ?? (otherPlan ? null : tally?.Observer);

    /// <summary>Whether a transmitter with this plan is under way, so that silence means a cut link.</summary>
    public bool Joined => joined;

    /// <summary>A point that was cut is scored again if it comes again, as in the recording of a resumed run.</summary>
    public bool RetriesCutPoints { get; init; }

    public bool TransmitterStopped => transmitterStopped;

    /// <summary>Whether the last marker came from a different plan.</summary>
    public bool OtherPlan => otherPlan;

    public void OnFrame(FrameId id, double snrDb)
    {
        _ = id.Block == SignalSurvey.Block && survey?.TryAdd(id, snrDb) == true;
        if (block is null || otherPlan || id.Block >= FrameId.FirstProbe)
        {
            return;
        }

        MoveTo(id.Block, atBoundary: false, []);
        if (tally?.TryAdd(id, snrDb) == false)
        {
            tally = null;
        }
    }

    public void OnMarker(Marker marker, LinkFaults faults)
    {
        FollowSurvey(marker);
        if (marker.Block >= FrameId.FirstProbe)
        {
            return;
        }

        otherPlan = marker.Plan != fingerprint;
        if (!otherPlan)
        {
            this.faults += faults;
            MoveTo(marker.Block, marker.Kind != MarkerKind.Heartbeat, marker.Previous);
            transmitterStopped = marker.Kind == MarkerKind.Final;
            joined = !transmitterStopped;
        }
    }

    /// <summary>The link is cut: all that is still owed is lost. Call once the receiver has stopped.</summary>
    public void CountRestAsLost()
    {
        if (joined)
        {
            MoveTo(block!.Value + levels.Count + 1, atBoundary: false, []);
        }
    }

    // A survey may come before its plan has a sweep, so its frames and not its markers show that it is ours.
    private void FollowSurvey(Marker marker)
    {
        if (marker.Block == SignalSurvey.Block)
        {
            survey ??= new(plan.Arms.Count, SignalSurvey.Turns) { Observer = Observe?.Invoke(marker.Block) };
            return;
        }

        if (survey is { IsEmpty: false })
        {
            Surveyed?.Invoke(new(SignalSurvey.Block, survey.ToPoint(-plan.BackOffDb, [], default), survey.Observer));
        }

        survey = null;
    }

    private void MoveTo(long next, bool atBoundary, IReadOnlyList<SentPower> previous)
    {
        // Going back means a restarted transmitter: it never sent the rest of the open block.
        if (block is not long open || next < open || (next == open && atBoundary))
        {
            (block, tally, faults) = (next, atBoundary ? NewTally(next) : null, default);
            return;
        }

        if (next == open)
        {
            return;
        }

        bool endHeard = atBoundary && next == open + 1;
        if (tally is not null)
        {
            Score(open, tally, endHeard ? previous : [], faults + new LinkFaults(0, 0, !endHeard));
        }

        for (long missed = open + 1; missed < Math.Min(next, open + 1 + levels.Count); missed++)
        {
            Score(missed, new(plan.Arms.Count, plan.FramesPerPoint), [], new(0, 0, Outage: true));
        }

        (block, tally, faults) = (next, NewTally(next), new(0, 0, Outage: !atBoundary));
    }

    private BlockTally NewTally(long number) =>
        new(plan.Arms.Count, plan.FramesPerPoint) { Observer = Observe?.Invoke(number) };

    private void Score(long number, BlockTally counts, IReadOnlyList<SentPower> powers, LinkFaults blockFaults)
    {
        double level = levels[(int)(number % levels.Count)];
        bool mayComeAgain = RetriesCutPoints && blockFaults.Outage;
        if (mayComeAgain ? owed.Contains(level) && cut.Add(level) : owed.Remove(level))
        {
            scored(new(number, counts.ToPoint(level, powers, blockFaults), counts.Observer));
        }
    }
}
