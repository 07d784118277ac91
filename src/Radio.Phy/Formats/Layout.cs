using Radio.Phy.Estimation;
using Radio.Phy.Ofdm;
using Radio.Phy.Waveform;

namespace Radio.Phy.Formats;

/// <summary>
/// The numerology of a data field: its tones, and the training that gives their channel. Formats may share one.
/// </summary>
internal abstract class Layout(string name, ToneMap tones)
{
    /// <summary>As typed in mode strings.</summary>
    public string Name => name;

    public ToneMap Tones => tones;

    /// <summary>
    /// The sample rates that its frames may be clocked at, its own first. 802.11p halves and quarters 20 MHz.
    /// </summary>
    public IReadOnlyList<double> ChannelWidths { get; } =
        tones.WidthFactor == 1 ? [tones.Bandwidth, tones.Bandwidth / 2, tones.Bandwidth / 4] : [tones.Bandwidth];

    /// <summary>Its tones as a receiver of <paramref name="widthFactor"/> times 20 MHz sees them.</summary>
    public virtual ToneMap TonesIn(int widthFactor) => tones;

    /// <summary>Its own training field, in the samples of <see cref="Timing"/>; empty if it has none.</summary>
    public abstract CyclicSegment Training(Mode mode);

    /// <summary>Writes that field at the start of <paramref name="samples"/>.</summary>
    public abstract void WriteTraining(Mode mode, Span<Iq> samples);

    /// <summary>An estimator for one thread, on tones from <see cref="TonesIn"/>.</summary>
    public abstract IChannelEstimator CreateEstimator(ToneMap map, ChannelSmoother smoother);

    public override string ToString() => name;
}
