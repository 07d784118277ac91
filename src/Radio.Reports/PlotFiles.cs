using Radio.Results;

namespace Radio.Reports;

/// <summary>The files of one plot: SVG and PDF for a paper, and PNG for everything else.</summary>
internal static class PlotFiles
{
    public static string[] Names(string stem) => [$"{stem}.svg", $"{stem}.pdf", $"{stem}.png"];

    public static void Save(this CurvePlot plot, string folder, string stem)
    {
        string path = Path.Combine(folder, stem);
        OutputFiles.Replace($"{path}.svg", plot.ToSvg());
        OutputFiles.Replace($"{path}.pdf", plot.ToPdf());
        OutputFiles.Replace($"{path}.png", plot.ToPng());
    }
}
