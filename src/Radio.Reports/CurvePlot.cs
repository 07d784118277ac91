using System.Globalization;
using Radio.Results;
using ScottPlot;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;
using SkiaSharp;

namespace Radio.Reports;

/// <summary>A point of a curve, with the ends of its interval if it has one.</summary>
internal readonly record struct PlotPoint(double X, double Y, double? Low = null, double? High = null)
{
    /// <summary>An error rate with its 95 % interval.</summary>
    public static PlotPoint Of(ErrorCount count)
    {
        (double low, double high) = Statistics.ErrorRateInterval(count.Errors, count.Trials);
        return new(count.SnrDb, count.Rate, low, high);
    }
}

internal enum CurveStyle
{
    /// <summary>Markers joined by a solid line.</summary>
    Measured,
    Line,
    Dashed,
    Dotted,
    Markers,
}

internal enum LegendPlace
{
    Below,
    UpperLeft,
    UpperRight,
    LowerLeft,
    LowerRight,
}

/// <summary>A plot fit for print. Colours and markers stay distinct in grey and for colour-blind readers.</summary>
internal sealed class CurvePlot(string xLabel, string yLabel)
{
    private const int Width = 720;
    private const int AxesHeight = 460;
    private const int LegendRowHeight = 21;
    private const int PngScale = 2;
    private const int LongestLabel = 76;
    private const int MostTicks = 12;
    private const int LongestTick = 20;
    private const int Black = 6;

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

    private readonly List<Curve> curves = [];
    private readonly List<(double From, double To, double Y, string Label)> spans = [];

    public string? Title { get; init; }

    public bool LogX { get; init; }

    /// <summary>On a logarithmic axis, points at zero are left out.</summary>
    public bool LogY { get; init; }

    public (double Min, double Max)? XRange { get; init; }

    public (double Min, double Max)? YRange { get; init; }

    /// <summary>A height to mark with a dotted line, such as the target error rate.</summary>
    public double? ReferenceY { get; init; }

    public LegendPlace Legend { get; init; }

    /// <summary>The places to mark on the x axis, with their labels; null to choose them by the range.</summary>
    public IReadOnlyList<(double X, string Label)>? XTicks { get; init; }

    private int Height =>
        AxesHeight
        + (Legend == LegendPlace.Below ? LegendRowHeight * curves.Count(curve => curve.Label.Length > 0) : 0);

    /// <summary>
    /// Adds a curve. Curves given the same <paramref name="colour"/> index look related; an empty label stays out of
    /// the legend.
    /// </summary>
    public CurvePlot Add(
        string label,
        IEnumerable<PlotPoint> points,
        CurveStyle style = CurveStyle.Measured,
        int? colour = null
    )
    {
        PlotPoint[] shown = [.. points.Where(point => double.IsFinite(X(point.X)) && double.IsFinite(Y(point.Y)))];
        curves.Add(new(PlotFont.Printable(label, LongestLabel), shown, style, colour ?? curves.Count));
        return this;
    }

    /// <summary>Adds a curve whose line is broken between its pieces.</summary>
    public CurvePlot AddPieces(string label, IEnumerable<IEnumerable<PlotPoint>> pieces, CurveStyle style, int colour)
    {
        foreach ((int index, IEnumerable<PlotPoint> piece) in pieces.DefaultIfEmpty([]).Index())
        {
            Add(index == 0 ? label : "", piece, style, colour);
        }

        return this;
    }

    /// <summary>Adds a black entry to the legend, which explains a style that curves of every colour have.</summary>
    public CurvePlot AddKey(string label, CurveStyle style) => Add(label, [], style, Black);

    /// <summary>Cuts a sequence wherever two neighbours are not to be joined.</summary>
    public static IEnumerable<T[]> Split<T>(IEnumerable<T> items, Func<T, T, bool> joined)
    {
        var piece = new List<T>();
        foreach (T item in items)
        {
            if (piece.Count > 0 && !joined(piece[^1], item))
            {
                yield return [.. piece];
                piece.Clear();
            }

            piece.Add(item);
        }

        yield return [.. piece];
    }

    /// <summary>Marks a horizontal distance, such as a gain.</summary>
    public CurvePlot AddSpan(double from, double to, double y, string label)
    {
        spans.Add((from, to, y, label));
        return this;
    }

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

    private double X(double x) => LogX ? Math.Log10(x) : x;

    private double Y(double y) => LogY ? Math.Log10(y) : y;

    private T Render<T>(Func<Plot, T> save)
    {
        lock (Rendering)
        {
            PlotFont.Install();
            using var plot = new Plot();
            curves.ForEach(curve => Draw(plot, curve));
            DrawAxes(plot);
            DrawNotes(plot);
            DrawLegend(plot);
            return save(plot);
        }
    }

    private void Draw(Plot plot, Curve curve)
    {
        Color colour = Palette[curve.Colour % Palette.Length];
        foreach (PlotPoint point in curve.Points)
        {
            if (point is { Low: double low, High: double high })
            {
                LinePlot bar = plot.Add.Line(
                    X(point.X),
                    Y(LogY ? Math.Max(low, point.Y / 100) : low),
                    X(point.X),
                    Y(high)
                );
                bar.Color = colour;
                bar.LineWidth = 1.2f;
            }
        }

        Scatter line = plot.Add.Scatter(
            curve.Points.Select(point => new Coordinates(X(point.X), Y(point.Y))).ToArray(),
            colour
        );
        line.LegendText = curve.Label;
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
        if (!LogY && ReferenceY is double reference && curves.Any(curve => curve.Points.Length > 0))
        {
            plot.Axes.Left.Range.Expand(reference);
        }

        AxisLimits fitted = plot.Axes.GetLimits();
        bool empty = curves.All(curve => curve.Points.Length == 0);
        (double left, double right) = XRange is var (minX, maxX) ? (X(minX), X(maxX)) : (fitted.Left, fitted.Right);
        (double bottom, double top) =
            YRange is var (minY, maxY) ? (Y(minY), Y(maxY))
            : !LogY ? (fitted.Bottom, fitted.Top)
            : empty ? (-3, 0)
            : (
                Math.Floor(curves.SelectMany(curve => curve.Points).Min(point => Y(point.Y)) - 0.01),
                Math.Ceiling(curves.SelectMany(curve => curve.Points).Max(point => Y(point.Y))) + 0.05
            );
        plot.Axes.SetLimits(left, right, bottom, top);
        plot.Axes.Bottom.TickGenerator = LogX
            ? Decades(left, right, asPowers: false)
            : new NumericAutomatic { MinimumTickSpacing = 55 };
        if (XTicks is { Count: <= MostTicks })
        {
            string[] labels = [.. XTicks.Select(tick => PlotFont.Printable(tick.Label, LongestTick))];
            plot.Axes.Bottom.TickGenerator = new NumericManual([.. XTicks.Select(tick => X(tick.X))], labels);
        }

        if (LogY)
        {
            plot.Axes.Left.TickGenerator = Decades(bottom, top, asPowers: true);
            plot.Grid.YAxisStyle.MinorLineStyle.Width = 1;
            plot.Grid.YAxisStyle.MinorLineStyle.Color = Colors.Black.WithAlpha(0.04);
        }

        plot.XLabel(PlotFont.Printable(xLabel, LongestLabel), 15);
        plot.YLabel(PlotFont.Printable(yLabel, LongestLabel), 15);
        plot.Axes.Bottom.TickLabelStyle.FontSize = plot.Axes.Left.TickLabelStyle.FontSize = 14;
        if (Title is not null)
        {
            plot.Title(PlotFont.Printable(Title, LongestLabel), 15);
        }
    }

    private void DrawNotes(Plot plot)
    {
        if (ReferenceY is double reference)
        {
            plot.Add.HorizontalLine(Y(reference), 1, Colors.Gray, LinePattern.Dotted);
        }

        foreach ((double from, double to, double y, string label) in spans)
        {
            LinePlot span = plot.Add.Line(X(from), Y(y), X(to), Y(y));
            span.Color = Colors.Black;
            span.LineWidth = 1.5f;
            span.MarkerShape = MarkerShape.VerticalBar;
            span.MarkerSize = 10;

            // Over a short span the label would hide the curves, so it goes to their left, where a waterfall leaves room.
            bool fits = Math.Abs(X(from) - X(to)) > plot.Axes.GetLimits().HorizontalSpan / 5;
            Text text = plot.Add.Text(label, fits ? (X(from) + X(to)) / 2 : X(Math.Min(from, to)), Y(y));
            text.LabelFontSize = 14;
            text.LabelAlignment = fits ? Alignment.LowerCenter : Alignment.UpperRight;
            text.LabelBackgroundColor = Colors.White.WithAlpha(0.85);
            text.OffsetY = fits ? -4 : 6;
        }
    }

    private void DrawLegend(Plot plot)
    {
        // An empty legend panel would leave the whole image blank.
        if (curves.All(curve => curve.Label.Length == 0))
        {
            return;
        }

        plot.Legend.FontSize = 13;
        plot.Legend.ShadowColor = Colors.Transparent;
        plot.Legend.OutlineColor = Legend == LegendPlace.Below ? Colors.Transparent : Colors.LightGray;
        plot.Legend.SymbolWidth = 32;
        if (Legend == LegendPlace.Below)
        {
            plot.ShowLegend(Edge.Bottom);
            plot.Legend.Orientation = Orientation.Vertical;
            return;
        }

        plot.ShowLegend(Enum.Parse<Alignment>(Legend.ToString()));
    }

    private sealed record Curve(string Label, PlotPoint[] Points, CurveStyle Style, int Colour);
}
