using Radio.Phy.Ofdm;

namespace Radio.Phy.Search;

/// <summary>A channel's place in the samples: its centre above theirs, and its width. Both in hertz.</summary>
internal readonly record struct Band(double Offset, double Width)
{
    // Centres this close are one channel: the difference is a carrier offset that the receiver takes in its stride.
    private const double SameCentre = 0.015;

    /// <summary>How many 20 MHz bands it has. A channel under 20 MHz is one such band at a slower clock.</summary>
    public int WidthFactor => (int)Math.Ceiling(Width / Timing.SampleRate);

    public bool IsSameAs(Band other) => other.Width == Width && Distance(other) < SameCentre * Width / WidthFactor;

    /// <summary>Whether the other is narrower and lies inside this one.</summary>
    public bool Contains(Band other) =>
        WidthFactor > other.WidthFactor && Distance(other) < (Width - other.Width) / 2 + SameCentre * other.Width;

    /// <summary>Whether the other is as wide and shares a part, so that both may see the same frame's header.</summary>
    public bool IsRivalOf(Band other) => other.Width == Width && other != this && Distance(other) < Width;

    /// <summary>The channels of a smaller width that this one is made of.</summary>
    public IEnumerable<Band> Parts(double width)
    {
        double lowest = Offset - (Width - width) / 2;
        return Enumerable.Range(0, (int)(Width / width)).Select(part => new Band(lowest + part * width, width));
    }

    private double Distance(Band other) => Math.Abs(other.Offset - Offset);
}
