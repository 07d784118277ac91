using ScottPlot;
using SkiaSharp;

namespace Radio.Reports;

/// <summary>The one font of every plot: part of DejaVu Sans, built in, so that plots look the same on a PC that has no fonts.</summary>
internal sealed class PlotFont : IFontResolver
{
    public const string Name = "DejaVu Sans";

    private static readonly SKTypeface Typeface = SKTypeface.FromStream(
        typeof(PlotFont).Assembly.GetManifestResourceStream("PlotFont.ttf")
    );

    /// <summary>Makes this the answer to every request for a font. Call under the lock that guards rendering.</summary>
    public static void Install()
    {
        if (Fonts.FontResolvers is not [PlotFont, ..])
        {
            Fonts.FontResolvers.Insert(0, new PlotFont());
            Fonts.Default = Name;
        }
    }

    /// <summary>Users' text as one line of bounded length that is valid in XML.</summary>
    public static string Printable(string text, int longest)
    {
        string line = string.Concat(
            text.Select(c =>
                char.IsControl(c) ? ' '
                : char.IsSurrogate(c) || c >= '\uFFFE' ? '\uFFFD'
                : c
            )
        );
        return line.Length <= longest ? line : line[..(longest - 1)] + "\u2026";
    }

    public SKTypeface CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing width) =>
        Typeface;

    public SKTypeface CreateTypeface(string fontName, bool bold, bool italic) => Typeface;
}
