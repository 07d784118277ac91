using System.Globalization;
using Radio.Phy.Formats;
using Radio.Phy.Ofdm;
using Radio.Phy.Waveform;

namespace Radio.Phy;

/// <summary>What a <see cref="Receiver"/> is fed and what it reports.</summary>
public sealed record ReceiverOptions
{
    internal const double UsualChannel = 20e6;
    internal const double WideChannel = 40e6;

    internal const int MostOffsets = 64;

    private const double MostOversampling = Sampling.MostOversampling;

    // A rate this close to the bandwidth is a clock error, which the receiver tracks anyway.
    private const double SameRate = 20e-6;

    /// <summary>
    /// Samples a second: from the bandwidth to 16 times it. Higher rates than the bandwidth are resampled.
    /// </summary>
    public double SampleRate { get; init; } = 20e6;

    /// <summary>
    /// The width of the channel: 5e6 or 10e6 (802.11p), 20e6, 40e6 or 80e6. Null takes the widest
    /// that the sample rate holds, and also searches its middle for each narrower width down to 20 MHz. Narrower frames in
    /// the parts of a wide channel are found either way.
    /// </summary>
    public double? Bandwidth { get; init; }

    /// <summary>
    /// The centre of each channel to receive above that of the samples, in hertz; at most 64. With none, the channel
    /// lies in the middle.
    /// </summary>
    public IReadOnlyList<double> Offsets { get; init; } = [];

    /// <summary>
    /// Receive every channel that the samples hold, on a raster of 5 MHz: that of Wi-Fi if <see cref="Frequency"/> lies
    /// in one of its bands, and otherwise one through the centre of the samples.
    /// </summary>
    public bool AllChannels { get; init; }

    /// <summary>The centre frequency of the samples in hertz, if known. It places <see cref="AllChannels"/>.</summary>
    public double? Frequency { get; init; }

    /// <summary>Also deliver frames whose FCS fails.</summary>
    public bool IncludeBadFcs { get; init; }

    /// <summary>
    /// Fill <see cref="ReceivedFrame.ChannelResponse"/> and <see cref="ReceivedFrame.Constellation"/>.
    /// </summary>
    public bool MeasureDetail { get; init; }

    /// <summary>Give <see cref="ReceivedFrame.ChannelResponse"/> as the training shows it, without smoothing.</summary>
    internal bool RawChannel { get; init; }

    /// <summary>The first of <see cref="Offsets"/>, which is a link's own channel. Setting it leaves no other.</summary>
    internal double Offset
    {
        get => Offsets.Count > 0 ? Offsets[0] : 0;
        init => Offsets = value == 0 ? Array.Empty<double>() : [value];
    }

    /// <summary>Where the maps of loaded frames are kept, for an owner that outlives its receivers.</summary>
    internal MapMemory? Maps { get; init; }

    /// <summary>The channel widths to search at <see cref="Offset"/>.</summary>
    /// <exception cref="BadInputException">The rate and bandwidth do not fit together.</exception>
    internal double[] Bandwidths() => Bandwidths(Offset);

    /// <exception cref="BadInputException">There are too many channels, or one does not fit the samples.</exception>
    internal void CheckChannels()
    {
        if (Offsets.Count > MostOffsets)
        {
            throw Refusal($"{Offsets.Count} offsets are past the limit of {MostOffsets}.");
        }

        foreach (double offset in Offsets.DefaultIfEmpty())
        {
            Bandwidths(offset);
        }
    }

    /// <summary>The channel widths to search at an offset.</summary>
    /// <exception cref="BadInputException">The rate and bandwidth do not fit together.</exception>
    internal double[] Bandwidths(double offset)
    {
        double[] channels = FrameFormats.ChannelWidths;
        if (Bandwidth is double given && !channels.Contains(given))
        {
            string narrower = string.Join(", ", channels[..^1].Select(width => (int)(width / 1e6)));
            throw Refusal($"A bandwidth of {given / 1e6} MHz is not one of {narrower} and {channels[^1] / 1e6} MHz.");
        }

        double widest = Bandwidth ?? channels.LastOrDefault(width => Holds(width, offset), channels[0]);
        if (!Holds(widest, offset))
        {
            string place = offset == 0 ? "" : FormattableString.Invariant($" at an offset of {offset / 1e6} MHz");
            throw Refusal(
                $"A sample rate of {SampleRate / 1e6} MS/s is too low for a {widest / 1e6} MHz channel{place}."
            );
        }

        double narrowest = Bandwidth ?? Math.Min(widest, Timing.SampleRate);
        if (SampleRate > MostOversampling * narrowest)
        {
            (double rate, double width) = (SampleRate / 1e6, narrowest / 1e6);
            throw Refusal(
                $"A sample rate of {rate} MS/s is past the limit of {MostOversampling} times the {width} MHz channel."
            );
        }

        return [.. channels.Where(width => width >= narrowest && width <= widest)];
    }

    internal bool Holds(double bandwidth, double offset) =>
        SampleRate - 2 * Math.Abs(offset) >= bandwidth * (1 - SameRate);

    internal bool NeedsResampling(double bandwidth) => SampleRate > bandwidth * (1 + SameRate);

    private static BadInputException Refusal(FormattableString message) =>
        new(message.ToString(CultureInfo.InvariantCulture));
}
