namespace Radio.Reports;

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

/// <summary>What a plot shows: its axes, curves and notes. <see cref="PlotDrawing"/> decides how they look.</summary>
internal sealed class CurvePlot(string xLabel, string yLabel)
{
    private readonly List<Curve> curves = [];
    private readonly List<(double From, double To, double Y, string Label)> spans = [];

    public string XLabel => xLabel;

    public string YLabel => yLabel;

    public IReadOnlyList<Curve> Curves => curves;

    public IReadOnlyList<(double From, double To, double Y, string Label)> Spans => spans;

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
        curves.Add(new(label, shown, style, colour ?? curves.Count));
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
    public CurvePlot AddKey(string label, CurveStyle style) => Add(label, [], style, PlotDrawing.Black);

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

    public string ToSvg() => new PlotDrawing(this).ToSvg();

    public byte[] ToPng() => new PlotDrawing(this).ToPng();

    public byte[] ToPdf() => new PlotDrawing(this).ToPdf();

    /// <summary>Where a value lies on the x axis.</summary>
    public double X(double x) => LogX ? Math.Log10(x) : x;

    public double Y(double y) => LogY ? Math.Log10(y) : y;

    internal sealed record Curve(string Label, PlotPoint[] Points, CurveStyle Style, int Colour);
}
