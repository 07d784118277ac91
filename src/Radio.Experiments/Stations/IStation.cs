using Radio.Soapy;

namespace Radio.Experiments;

/// <summary>A block to send: each arm sends <paramref name="Turns"/> frames at the level, and a boundary follows.</summary>
internal sealed record BlockOrder(long Block, double LevelDb, int Turns, bool Final = false)
{
    /// <summary>Whether the receiver should list every frame that it hears.</summary>
    public bool ListFrames { get; init; }
}

/// <summary>What the transmitter measured on a block. The powers are empty if it had no frames.</summary>
internal sealed record SentBlock(IReadOnlyList<SentPower> Powers, long Underflows);

/// <summary>What has arrived of a block so far, and whether the boundary after it has.</summary>
internal sealed record HeardBlock(bool Ended, PointRecord Point, LinkReading Reading);

/// <summary>One end of a link whose ends can talk: in this process, or in a daemon on another PC.</summary>
internal interface IStation : IDisposable
{
    /// <summary>The radio and its settings as they are now.</summary>
    StationRecord Record { get; }

    void SetGain(RadioGain gain, CancellationToken cancel);
}

internal interface ISendingStation : IStation
{
    /// <summary>Takes the sweep, which markers name from now on.</summary>
    void Settle(SweepRecord sweep, CancellationToken cancel);

    /// <summary>Sends a block, and meanwhile calls <paramref name="progress"/> with the share that has gone.</summary>
    SentBlock Send(BlockOrder order, Action<double> progress, CancellationToken cancel);

    /// <summary>Sends a burst with both its boundaries.</summary>
    SentBurst SendBurst(BurstOrder order, CancellationToken cancel);

    /// <summary>How often the radio has run dry since the last block or call.</summary>
    long TakeUnderflows(CancellationToken cancel);

    /// <summary>Sends the boundary after the last block once more.</summary>
    void RepeatBoundary(CancellationToken cancel);

    /// <summary>Waits until everything sent has left.</summary>
    void Flush(CancellationToken cancel);
}

internal interface IListeningStation : IStation
{
    /// <summary>Frames and markers recognised so far. Any thread may ask.</summary>
    long Heard { get; }

    /// <summary>Whether the stream has ended or the receiver has failed.</summary>
    bool HasStopped { get; }

    /// <summary>Starts counting the frames of a block.</summary>
    void Expect(BlockOrder order, CancellationToken cancel);

    /// <summary>
    /// Waits a moment for the block's end. With <paramref name="thorough"/> it waits for all samples on their way, so
    /// that what has not come by then never will.
    /// </summary>
    HeardBlock Listen(bool thorough, CancellationToken cancel);

    /// <summary>Waits for the end of a burst, or for all samples on their way.</summary>
    HeardBurst HearBurst(BurstQuery query, CancellationToken cancel);

    /// <summary>What the block has shown of the channel.</summary>
    Observation Observe(CancellationToken cancel);

    /// <summary>Some of the block's listed frames, from the <paramref name="first"/> on; none past the last.</summary>
    IReadOnlyList<HeardFrame> ListFrames(int first, CancellationToken cancel);

    /// <summary>Stops, and scores what has been read. Throws what stopped the receiver, if anything did.</summary>
    void Drain(CancellationToken cancel);
}
