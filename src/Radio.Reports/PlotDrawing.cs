using System.Globalization;
using ScottPlot;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;
using SkiaSharp;

namespace Radio.Reports;

/// <summary>Draws a plot fit for print. Colours and markers stay distinct in grey and for colour-blind readers.</summary>
internal sealed class PlotDrawing(CurvePlot content)
{
    /// <summary>Its index among the colours.</summary>
    public const int Black = 6;

    private const int Width = 720;
    private const int AxesHeight = 460;
    private const int LegendRowHeight = 21;
    private const int PngScale = 2;
    private const int LongestLabel = 76;
    private const int MostTicks = 12;
    private const int LongestTick = 20;

    // Points for each pixel, which makes a PDF 127 mm wide.
    private const float PdfScale = 0.5f;

    // The Okabe-Ito palette.
    private static readonly Color[] Palette = Color.FromHex([
        "#0072B2",
        "#D55E00",
        "#009E73",
        "#CC79A7",
        "#E69F00",
        "#56B4E9",
        "#000000",
        "#8C7B00",
    ]);
    private static readonly MarkerShape[] Markers =
    [
        MarkerShape.FilledCircle,
        MarkerShape.FilledSquare,
        MarkerShape.FilledTriangleUp,
        MarkerShape.FilledDiamond,
        MarkerShape.FilledTriangleDown,
        MarkerShape.OpenCircle,
        MarkerShape.OpenSquare,
    ];

    // ScottPlot keeps its fonts in shared tables.
    private static readonly Lock Rendering = new();

    private int Height =>
        AxesHeight
        + (
            content.Legend == LegendPlace.Below
                ? LegendRowHeight * content.Curves.Count(curve => curve.Label.Length > 0)
                : 0
        );

    public string ToSvg() =>
        Render(plot => plot.GetSvgXml(Width, Height))
            .Replace(
                $"font-family=\"{PlotFont.Name}\"",
                $"font-family=\"{PlotFont.Name}, Verdana, sans-serif\"",
                StringComparison.Ordinal
            );

    public byte[] ToPng() =>
        Render(plot =>
        {
            plot.ScaleFactor = PngScale;
            return plot.GetImageBytes(PngScale * Width, PngScale * Height, ImageFormat.Png);
        });

    public byte[] ToPdf() =>
        Render(plot =>
        {
            using var bytes = new MemoryStream();
            using (SKDocument document = SKDocument.CreatePdf(bytes))
            {
                SKCanvas page = document.BeginPage(PdfScale * Width, PdfScale * Height);
                plot.ScaleFactor = PdfScale;
                plot.Render(page, new PixelRect(0, PdfScale * Width, PdfScale * Height, 0));
                document.EndPage();
            }

            return bytes.ToArray();
        });

    private static NumericManual Decades(double min, double max, bool asPowers)
    {
        var ticks = new NumericManual();
        for (int decade = (int)Math.Floor(min); decade <= max; decade++)
        {
            string exponent = string.Concat(
                decade.ToString(CultureInfo.InvariantCulture).Select(c => c == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[c - '0'])
            );
            ticks.AddMajor(
                decade,
                asPowers && decade != 0 ? "10" + exponent : Math.Pow(10, decade).ToString(CultureInfo.InvariantCulture)
            );
            for (int multiple = 2; multiple < 10; multiple++)
            {
                ticks.AddMinor(decade + Math.Log10(multiple));
            }
        }

        return ticks;
    }

    private T Render<T>(Func<Plot, T> save)
    {
        lock (Rendering)
        {
            PlotFont.Install();
            using var plot = new Plot();
            foreach (CurvePlot.Curve curve in content.Curves)
            {
                Draw(plot, curve);
            }

            DrawAxes(plot);
            DrawNotes(plot);
            DrawLegend(plot);
            return save(plot);
        }
    }

    private void Draw(Plot plot, CurvePlot.Curve curve)
    {
        Color colour = Palette[curve.Colour % Palette.Length];
        foreach (PlotPoint point in curve.Points)
        {
            if (point is { Low: double low, High: double high })
            {
                LinePlot bar = plot.Add.Line(
                    content.X(point.X),
                    content.Y(content.LogY ? Math.Max(low, point.Y / 100) : low),
                    content.X(point.X),
                    content.Y(high)
                );
                bar.Color = colour;
                bar.LineWidth = 1.2f;
            }
        }

        Scatter line = plot.Add.Scatter(
            curve.Points.Select(point => new Coordinates(content.X(point.X), content.Y(point.Y))).ToArray(),
            colour
        );
        line.LegendText = PlotFont.Printable(curve.Label, LongestLabel);
        line.LineWidth = curve.Style switch
        {
            CurveStyle.Markers => 0,
            CurveStyle.Dashed => 1.3f,
            _ => 1.8f,
        };
        line.LinePattern = curve.Style switch
        {
            CurveStyle.Dashed => LinePattern.DenselyDashed,
            CurveStyle.Dotted => LinePattern.Dotted,
            _ => LinePattern.Solid,
        };
        line.MarkerShape = Markers[curve.Colour % Markers.Length];
        line.MarkerSize = curve.Style is CurveStyle.Measured or CurveStyle.Markers ? 7 : 0;
    }

    private void DrawAxes(Plot plot)
    {
        plot.Axes.Margins(0.04, 0.05);
        plot.Axes.AutoScale();
        if (
            !content.LogY
            && content.ReferenceY is double reference
            && content.Curves.Any(curve => curve.Points.Length > 0)
        )
        {
            plot.Axes.Left.Range.Expand(reference);
        }

        AxisLimits fitted = plot.Axes.GetLimits();
        bool empty = content.Curves.All(curve => curve.Points.Length == 0);
        (double left, double right) = content.XRange is var (minX, maxX)
            ? (content.X(minX), content.X(maxX))
            : (fitted.Left, fitted.Right);
        (double bottom, double top) =
            content.YRange is var (minY, maxY) ? (content.Y(minY), content.Y(maxY))
            : !content.LogY ? (fitted.Bottom, fitted.Top)
            : empty ? (-3, 0)
            : (
                Math.Floor(content.Curves.SelectMany(curve => curve.Points).Min(point => content.Y(point.Y)) - 0.01),
                Math.Ceiling(content.Curves.SelectMany(curve => curve.Points).Max(point => content.Y(point.Y))) + 0.05
            );
        plot.Axes.SetLimits(left, right, bottom, top);
        plot.Axes.Bottom.TickGenerator = content.LogX
            ? Decades(left, right, asPowers: false)
            : new NumericAutomatic { MinimumTickSpacing = 55 };
        if (content.XTicks is { Count: <= MostTicks })
        {
            string[] labels = [.. content.XTicks.Select(tick => PlotFont.Printable(tick.Label, LongestTick))];
            plot.Axes.Bottom.TickGenerator = new NumericManual(
                [.. content.XTicks.Select(tick => content.X(tick.X))],
                labels
            );
        }

        if (content.LogY)
        {
            plot.Axes.Left.TickGenerator = Decades(bottom, top, asPowers: true);
            plot.Grid.YAxisStyle.MinorLineStyle.Width = 1;
            plot.Grid.YAxisStyle.MinorLineStyle.Color = Colors.Black.WithAlpha(0.04);
        }

        plot.XLabel(PlotFont.Printable(content.XLabel, LongestLabel), 15);
        plot.YLabel(PlotFont.Printable(content.YLabel, LongestLabel), 15);
        plot.Axes.Bottom.TickLabelStyle.FontSize = plot.Axes.Left.TickLabelStyle.FontSize = 14;
        if (content.Title is not null)
        {
            plot.Title(PlotFont.Printable(content.Title, LongestLabel), 15);
        }
    }

    private void DrawNotes(Plot plot)
    {
        if (content.ReferenceY is double reference)
        {
            plot.Add.HorizontalLine(content.Y(reference), 1, Colors.Gray, LinePattern.Dotted);
        }

        foreach ((double from, double to, double y, string label) in content.Spans)
        {
            LinePlot span = plot.Add.Line(content.X(from), content.Y(y), content.X(to), content.Y(y));
            span.Color = Colors.Black;
            span.LineWidth = 1.5f;
            span.MarkerShape = MarkerShape.VerticalBar;
            span.MarkerSize = 10;

            // Over a short span the label would hide the curves, so it goes to their left, where a waterfall leaves room.
            bool fits = Math.Abs(content.X(from) - content.X(to)) > plot.Axes.GetLimits().HorizontalSpan / 5;
            Text text = plot.Add.Text(
                label,
                fits ? (content.X(from) + content.X(to)) / 2 : content.X(Math.Min(from, to)),
                content.Y(y)
            );
            text.LabelFontSize = 14;
            text.LabelAlignment = fits ? Alignment.LowerCenter : Alignment.UpperRight;
            text.LabelBackgroundColor = Colors.White.WithAlpha(0.85);
            text.OffsetY = fits ? -4 : 6;
        }
    }

    private void DrawLegend(Plot plot)
    {
        // An empty legend panel would leave the whole image blank.
        if (content.Curves.All(curve => curve.Label.Length == 0))
        {
            return;
        }

        plot.Legend.FontSize = 13;
        plot.Legend.ShadowColor = Colors.Transparent;
        plot.Legend.OutlineColor = content.Legend == LegendPlace.Below ? Colors.Transparent : Colors.LightGray;
        plot.Legend.SymbolWidth = 32;
        if (content.Legend == LegendPlace.Below)
        {
            plot.ShowLegend(Edge.Bottom);
            plot.Legend.Orientation = Orientation.Vertical;
            return;
        }

        plot.ShowLegend(Enum.Parse<Alignment>(content.Legend.ToString()));
    }
}
