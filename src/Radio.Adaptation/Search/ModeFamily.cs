using Radio.Adaptation.Forecast;
using Radio.Pas.Loading;
using Radio.Phy;

namespace Radio.Adaptation.Search;

/// <summary>Loads in order of rate, numbered by one knob. It keeps the channel in hand, so use one a thread.</summary>
internal abstract class ModeFamily
{
    /// <summary>The knob's range on this channel; empty if the family has no mode now.</summary>
    public abstract (int Lowest, int Highest) Knobs { get; }

    /// <summary>A change of the knob by this much is worth about 0.1 dB.</summary>
    public virtual int Resolution => 4;

    /// <summary>The SNR of each subcarrier. The array must not change until the next call.</summary>
    public abstract void Meet(float[] snrDb);

    /// <summary>It lasts until the next call.</summary>
    public abstract ReadOnlySpan<ToneGroup> Groups(int knob);

    public abstract Exposure ExposureAt(int knob);

    /// <summary>An adaptive mode with this load.</summary>
    public abstract ModeSpec Apply(in ModeSpec spec, int knob);
}
