using Radio.Phy.Headers;
using Radio.Phy.Ofdm;

namespace Radio.Phy.Formats;

/// <summary>The one list of frame formats, and what follows from it.</summary>
internal static class FrameFormats
{
    private static readonly Lock Gate = new();

    private static volatile FrameFormat[] formats =
    [
        LegacyFormat.Instance,
        HtFormat.Instance,
        VhtFormat.Instance,
        HeFormat.Instance,
        PasFormat.Instance,
        AdaptiveFormat.Instance,
    ];

    // The quickest test first. Every later format poses as a legacy frame, so that one takes what is left.
    private static volatile IHeaderReader[] readers =
    [
        HtFormat.Instance,
        VhtFormat.Instance,
        HeFormat.Instance,
        PasFormat.Instance,
        LegacyFormat.Instance,
    ];

    public static IReadOnlyList<FrameFormat> All => formats;

    /// <summary>In the order that they are asked.</summary>
    public static ReadOnlySpan<IHeaderReader> Readers => readers;

    public static IEnumerable<Layout> Layouts => formats.SelectMany(format => format.Layouts).Distinct();

    /// <summary>In hertz, ascending.</summary>
    public static double[] ChannelWidths => [.. Layouts.SelectMany(layout => layout.ChannelWidths).Distinct().Order()];

    /// <summary>Every map that a received data field can have.</summary>
    public static IEnumerable<ToneMap> ToneMaps =>
        Layouts.SelectMany(layout => CommonPreamble.WidthFactors.Select(layout.TonesIn)).Distinct();

    /// <summary>Adds a format from outside this assembly. It is asked first about each header.</summary>
    public static void Add(FrameFormat format)
    {
        lock (Gate)
        {
            formats = [.. formats, format];
            readers = [format, .. readers];
        }
    }

    /// <summary>The mode that needs the least SNR of those that fill a channel of this width.</summary>
    public static Mode MostRobustMode(double width) =>
        Mode.Of(formats.SelectMany(format => format.BaseModes).First(spec => spec.Layout.Tones.Bandwidth >= width));

    /// <summary>One mode for each kind of frame and code that a receiver of this channel width may meet.</summary>
    public static IEnumerable<Mode> WarmUpModes(double width) =>
        formats.SelectMany(format => format.WarmUpModes(width)).Select(spec => Mode.Of(spec));
}
