namespace Radio.Experiments;

/// <summary>What the transport did to a block. An outage is a stretch in which not even markers arrived.</summary>
internal readonly record struct LinkFaults(long DroppedSamples, long Gaps, bool Outage)
{
    public static LinkFaults operator +(LinkFaults a, LinkFaults b) =>
        new(a.DroppedSamples + b.DroppedSamples, a.Gaps + b.Gaps, a.Outage || b.Outage);
}

/// <summary>Takes what a listener recognises, one call at a time and in the order sent.</summary>
internal interface IScorer
{
    /// <summary>Watches the block that is being scored. It gets each frame and marker after the scorer.</summary>
    BlockObserver? Observer { get; }

    void OnFrame(FrameId id, double snrDb);

    /// <summary><paramref name="faults"/> are those since the marker before.</summary>
    void OnMarker(Marker marker, LinkFaults faults);
}
