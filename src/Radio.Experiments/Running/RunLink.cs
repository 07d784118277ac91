namespace Radio.Experiments;

/// <summary>What a run holds open: this side's streams, and the session with its peer if it has one.</summary>
internal sealed class RunLink : IDisposable
{
    public RunLink(ExperimentPlan plan, ExperimentOptions options, ExperimentRole role, CancellationToken cancel)
    {
        Role = role;
        Peer = options.Peer is null ? null : new(options.Peer, plan, role.Opposite(), cancel);
        try
        {
            Plan = Peer?.Fit(plan) ?? plan;
            Own = new(Plan, options, role);
            LinkAbilities abilities = options.AbilitiesFor(Plan) with { HalfDuplex = Own.HalfDuplex };
            Roles.Choose(Plan, abilities, role, Peer is not null);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>This side's.</summary>
    public ExperimentRole Role { get; }

    /// <summary>As fitted to the peer.</summary>
    public ExperimentPlan Plan { get; }

    public ExperimentLink Own { get; }

    public PeerClient? Peer { get; }

    public void Dispose()
    {
        try
        {
            // Null if the constructor did not get so far.
            Own?.Dispose();
        }
        finally
        {
            Peer?.Dispose();
        }
    }
}
