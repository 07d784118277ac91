using System.Globalization;

namespace Radio.Phy.Waveform;

/// <summary>How a channel lies in a stream of samples. All in hertz.</summary>
/// <param name="SampleRate">The stream's rate.</param>
/// <param name="Width">
/// The channel's width. Under the mode's bandwidth it slows the frames down, as 802.11p does.
/// </param>
internal sealed record Sampling(double SampleRate, double Width)
{
    public const int MostOversampling = 16;

    /// <summary>
    /// In widths, from the channel's centre to the edge of the sampled band: room for a filter's slope.
    /// </summary>
    public const double LeastRoom = 0.55;

    // A rate this close to the width is a radio's rounding, which receivers track as a sampling offset.
    private const double SameRate = 1e-4;

    /// <summary>The channel's centre above that of the samples, which moves a radio's DC out of the channel.</summary>
    public double Offset { get; init; }

    /// <summary>Window the symbols even at the channel's own rate. Oversampled symbols always are.</summary>
    public bool Window { get; init; }

    /// <summary>Samples for each sample of the channel.</summary>
    public double Ratio => IsOversampled ? SampleRate / Width : 1;

    public bool IsOversampled => SampleRate > Width * (1 + SameRate);

    /// <summary>From the channel's centre to the nearer edge of the sampled band, in widths.</summary>
    public double Room => (SampleRate / 2 - Math.Abs(Offset)) / Width;

    /// <summary>
    /// Refuses a channel that does not fit the samples, in the name of the setting that gave the rate.
    /// </summary>
    public Sampling Validate(string name = "Sample rate")
    {
        (double rate, double width, double offset) = (SampleRate / 1e6, Width / 1e6, Offset / 1e6);
        if (SampleRate < Width * (1 - SameRate))
        {
            throw Refusal($"{name}: {rate} MS/s is too low for a {width} MHz channel, which needs {width} MS/s.");
        }

        if (Ratio > MostOversampling)
        {
            throw Refusal(
                $"{name}: {rate} MS/s is past the limit of {MostOversampling} times the {width} MHz channel."
            );
        }

        if (Offset != 0 && Room < LeastRoom - 1e-9)
        {
            double needed = 2 * (Math.Abs(offset) + LeastRoom * width);
            throw Refusal(
                $"{name}: a {width} MHz channel at an offset of {offset} MHz needs {needed:0.###} MS/s, not {rate}."
            );
        }

        return this;
    }

    private static BadInputException Refusal(FormattableString message) =>
        new(message.ToString(CultureInfo.InvariantCulture));
}
