using Radio.Phy;
using Radio.Phy.Waveform;

namespace Radio.Link;

/// <param name="Mode">For packets that name none.</param>
/// <param name="SampleRate">The rate at which the sink's samples are clocked out.</param>
/// <param name="BackOffDb">Mean frame power below full scale.</param>
/// <param name="Gap">Zeros after each frame, which also push its tail through a peer's filters.</param>
internal sealed record TransmitSettings(Mode Mode, double SampleRate, double BackOffDb, int Gap)
{
    /// <summary>The narrow channel of 802.11p that 20 MHz modes are slowed to; null for their own width.</summary>
    public double? NarrowWidth { get; init; }

    /// <summary>The channel's centre above that of the samples.</summary>
    public double Offset { get; init; }

    public bool Window { get; init; }

    /// <summary>How the mode lies in the samples. Refuses one that does not fit them.</summary>
    public Sampling SamplingOf(Mode mode)
    {
        double width =
            NarrowWidth is double narrow && mode.Layout.ChannelWidths.Contains(narrow) ? narrow : mode.Bandwidth;
        return new Sampling(SampleRate, width) { Offset = Offset, Window = Window }.Validate($"the mode {mode}");
    }
}
