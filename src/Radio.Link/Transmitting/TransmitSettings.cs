using Radio.Adaptation.Turns;
using Radio.Phy;
using Radio.Phy.Waveform;

namespace Radio.Link;

/// <param name="Mode">For packets that name none; with <see cref="Auto"/>, that of control frames.</param>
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

    /// <summary>If set, feedback decides the mode of every frame.</summary>
    public AutoMode? Auto { get; private init; }

    /// <summary>As users type it.</summary>
    public string ModeName => Auto?.ToString() ?? Mode.ToString();

    public TransmitSettings With(Mode mode) => this with { Mode = mode, Auto = null };

    /// <summary>Unless it names a layout, it gets the one that fills the receiver's channel.</summary>
    public TransmitSettings With(AutoMode auto, ReceiverOptions receiver)
    {
        AutoMode fitted = auto.In(receiver.Bandwidths()[^1]);
        return this with { Mode = fitted.Robust!, Auto = fitted };
    }

    /// <summary>How the mode lies in the samples. Refuses one that does not fit them.</summary>
    public Sampling SamplingOf(Mode mode)
    {
        double width =
            NarrowWidth is double narrow && mode.Layout.ChannelWidths.Contains(narrow) ? narrow : mode.Bandwidth;
        return new Sampling(SampleRate, width) { Offset = Offset, Window = Window }.Validate($"the mode {mode}");
    }
}
