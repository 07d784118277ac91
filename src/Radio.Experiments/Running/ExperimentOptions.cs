using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Radio.Link;
using Radio.Streaming;

namespace Radio.Experiments;

internal enum ExperimentRole
{
    Both,
    Transmit,
    Receive,
}

/// <summary>Where a run stands. <paramref name="Result"/> holds the points finished so far.</summary>
internal sealed record ExperimentProgress(string Stage, double Fraction, ExperimentResult Result);

/// <summary>How one process runs a plan.</summary>
internal sealed record ExperimentOptions
{
    /// <summary>Null makes a new folder under ./results.</summary>
    public string? Folder { get; init; }

    /// <summary>Carry on with the run in <see cref="Folder"/>.</summary>
    public bool Resume { get; init; }

    /// <summary>Null takes it from the transports. A radio that the plan names transmits only if this says so.</summary>
    public ExperimentRole? Role { get; init; }

    /// <summary>A file for the received samples.</summary>
    public string? Record { get; init; }

    /// <summary>A file for a row about each frame of the sweep.</summary>
    public string? FrameLog { get; init; }

    /// <summary>
    /// An open sink to use instead of the plan's transports. It gets samples at their final level, and stays the
    /// caller's.
    /// </summary>
    public ISampleSink? Sink { get; init; }

    /// <summary>An open source to use instead of the plan's transports. It stays the caller's.</summary>
    public ISampleSource? Source { get; init; }

    /// <summary>The radio behind <see cref="Sink"/> and <see cref="Source"/>.</summary>
    public LinkRadio? Radio { get; init; }

    /// <summary>A daemon that takes the other role.</summary>
    public PeerAddress? Peer { get; init; }

    public bool IsLent => Sink is not null || Source is not null;

    public IReceiveMonitor? Monitor { get; init; }

    /// <summary>A daemon's counters, which go on counting during the run.</summary>
    public ReceiveTotals? Received { get; init; }

    public TransmitTotals? Sent { get; init; }

    /// <summary>Called on the run's thread after each point and several times a second between.</summary>
    public Action<ExperimentProgress>? Progress { get; init; }

    public ILogger Logger { get; init; } = NullLogger.Instance;

    public LinkAbilities AbilitiesFor(ExperimentPlan plan) =>
        IsLent
            ? LinkAbilities.Of(Sink is not null, Source is not null, Radio)
            : LinkAbilities.Of(plan, hasPeer: Peer is not null, Role);
}
