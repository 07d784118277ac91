namespace Radio.Soapy;

/// <summary>What has happened to a radio since it was opened. Each count has one writer, and any thread may read it.</summary>
internal sealed class RadioCounters
{
    private long restarts;

    /// <summary>False from the loss of the device until it is open again.</summary>
    public bool Connected { get; set; } = true;

    public long Overflows { get; set; }

    /// <summary>Received samples that the timestamps show to be missing.</summary>
    public long LostSamples { get; set; }

    /// <summary>Periods in which a radio without timestamps gave too few samples and no error.</summary>
    public long Shortfalls { get; set; }

    public long Underflows { get; set; }

    public long LateBursts { get; set; }

    public long AcknowledgedBursts { get; set; }

    /// <summary>Samples that reached the radio outside full scale and were limited there.</summary>
    public long ClippedSamples { get; set; }

    /// <summary>Streams closed and opened again after a stall or an error.</summary>
    public long Restarts => Interlocked.Read(ref restarts);

    /// <summary>Times the device came back after it was lost.</summary>
    public long Reconnections { get; set; }

    // Both streams count here.
    public void CountRestart() => Interlocked.Increment(ref restarts);
}
