using Radio.Phy.Measuring;
using Radio.Reports;

namespace Radio.Host.Measuring;

/// <summary>The page of `radio measure`: each mode's verdict, figures and plots.</summary>
internal static class QualityPage
{
    private const int LimitColour = 1;

    public static string Of(string source, IEnumerable<(ModeQuality Quality, ModeMeasurement Sums)> modes)
    {
        HtmlPage page = new HtmlPage("Transmitter quality")
            .Paragraph($"Measured on {source}.")
            .Paragraph("The figures include the path and the receiver that took the samples, with its noise.");
        foreach ((ModeQuality quality, ModeMeasurement sums) in modes)
        {
            page.Heading(quality.Mode);
            (quality.Passed ? page.Paragraph(quality.Verdict) : page.Warning(quality.Verdict))
                .Table(QualityTable.Headers, QualityTable.Rows(quality))
                .Figure(EvmBySubcarrier(quality, sums), "EVM by subcarrier. A spur or a filter's edge shows here.")
                .Figure(EvmBySymbol(quality, sums), "EVM by data symbol. Settling and drift show here.")
                .Figure(Spectrum(sums), $"The spectrum at 100 kHz resolution. {quality.MaskNote}")
                .Figure(SubcarrierPowers(sums), "The power of each data subcarrier over the mean of the inner ones.")
                .Figure(Peaks(sums), "Peak statistics (CCDF). Compression bends the curve down early.");
        }

        return page.ToString();
    }

    private static CurvePlot EvmBySubcarrier(ModeQuality quality, ModeMeasurement sums) =>
        Evm("Subcarrier", sums.Errors.BySubcarrier, quality.EvmLimitDb);

    private static CurvePlot EvmBySymbol(ModeQuality quality, ModeMeasurement sums) =>
        Evm("Data symbol", sums.Errors.BySymbol.Select((error, index) => (index + 1, error)), quality.EvmLimitDb);

    private static CurvePlot Evm(string axis, IEnumerable<(int Place, double Error)> errors, double limitDb)
    {
        PlotPoint[] points = [.. errors.Select(e => new PlotPoint(e.Place, ModeMeasurement.InDecibels(e.Error)))];
        PlotPoint[] limit = [new(points[0].X, limitDb), new(points[^1].X, limitDb)];
        return new CurvePlot(axis, "EVM (dB)")
            .Add("Measured", points, CurveStyle.Line)
            .Add("Limit of the mean", limit, CurveStyle.Dashed, LimitColour);
    }

    private static CurvePlot Spectrum(ModeMeasurement sums)
    {
        (double Hertz, double Dbr)[] bins = sums.Mask.Relative(sums.Spectrum);
        IEnumerable<PlotPoint> mask = bins.Select(bin => new PlotPoint(bin.Hertz / 1e6, sums.Mask.LimitAt(bin.Hertz)));
        return new CurvePlot("From the channel's centre (MHz)", "Power density (dBr)") { YRange = (-70, 10) }
            .Add("Measured", bins.Select(bin => new PlotPoint(bin.Hertz / 1e6, bin.Dbr)), CurveStyle.Line)
            .Add("Mask", mask, CurveStyle.Dashed, LimitColour);
    }

    private static CurvePlot SubcarrierPowers(ModeMeasurement sums)
    {
        (int Subcarrier, double Db, double LowerDb)[] tones = [.. sums.Flatness.BySubcarrier()];
        IEnumerable<PlotPoint> upper = tones.Select(t => new PlotPoint(t.Subcarrier, Flatness.UpperDb));
        return new CurvePlot("Subcarrier", "Power (dB)")
            .Add("Measured", tones.Select(tone => new PlotPoint(tone.Subcarrier, tone.Db)), CurveStyle.Line)
            .Add("Limits", upper, CurveStyle.Dashed, LimitColour)
            .Add(
                "",
                tones.Select(tone => new PlotPoint(tone.Subcarrier, tone.LowerDb)),
                CurveStyle.Dashed,
                LimitColour
            );
    }

    private static CurvePlot Peaks(ModeMeasurement sums)
    {
        PlotPoint[] measured = [.. sums.Peaks.Ccdf().Select(point => new PlotPoint(point.Db, point.Share))];
        IEnumerable<PlotPoint> gaussian = Enumerable
            .Range(0, 106)
            .Select(step => new PlotPoint(step / 10.0, Math.Exp(-Decibels.ToPower(step / 10.0))));
        return new CurvePlot("Power over the mean (dB)", "Share of samples above") { LogY = true }
            .Add("Measured", measured, CurveStyle.Line)
            .Add("Gaussian noise", gaussian, CurveStyle.Dotted, LimitColour);
    }
}
