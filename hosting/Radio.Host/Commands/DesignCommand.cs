using System.CommandLine;
using Radio.Host.Cli;
using Radio.Host.Design;
using Radio.Input;
using Radio.Pas.Design;
using Radio.Phy;
using Radio.Reports;
using Radio.Results;

namespace Radio.Host.Commands;

internal sealed class DesignCommand : RadioCommand
{
    private const int DefaultAsk = 8;
    private const int LongestBlock = 1_000_000;
    private const double LowestSnrDb = -20;
    private const double HighestSnrDb = 60;

    private static readonly int[] Asks = [4, 8, 16];
    private static readonly string[] FileNames = ["gap.csv", "gap.svg", "gap.png"];

    private readonly Option<string> ask = new("--ask")
    {
        Description = "Points of the constellation: 4, 8 or 16. Default: 8 for --rate, the best for --snr.",
    };
    private readonly Option<string> rate = new("--rate")
    {
        Description =
            "Find the best split between shaping and coding at this many bits a real dimension, like 1.5 or 8/3.",
    };
    private readonly Option<string> snr = new("--snr")
    {
        Description = "Find the highest rate expected to work at this SNR in dB: 18, 16,17.5 or 16:0.5:20.",
    };
    private readonly Option<string> channel = new("--channel")
    {
        Description = "awgn, rician (K = 10) or rayleigh.",
        DefaultValueFactory = _ => "awgn",
    };
    private readonly Option<string> length = new("--n")
    {
        Description = "Real dimensions for the normal approximation. Default: those of a 648-bit codeword.",
    };
    private readonly Option<string> output = new("--out")
    {
        Description = "A folder for the gap curve of --rate, as CSV, SVG and PNG.",
    };

    public DesignCommand()
        : base(
            "design",
            "Choose a mode: the best split between shaping and coding for a rate, or the highest rate for an SNR."
        )
    {
        foreach (Option option in new[] { ask, rate, snr, channel, length, output })
        {
            Options.Add(option);
        }
    }

    public override Task RunAsync(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        string name = KnownNames.Resolve(
            arguments.GetRequiredValue(channel),
            DesignChannel.All.Select(known => known.Name),
            "design channel"
        );
        DesignChannel model = DesignChannel.All.Single(known => known.Name == name);
        int? points = arguments.GetValue(ask) is string askText
            ? (int)Quantity.ParseInteger(askText, ask.Name, Asks[0], Asks[^1])
            : null;
        GapCurve.RequireAsk(points ?? DefaultAsk);
        int? block = arguments.GetValue(length) is string lengthText
            ? (int)Quantity.ParseInteger(lengthText, length.Name, 1, LongestBlock)
            : null;
        double[] snrsDb = arguments.GetValue(snr) is string snrText
            ? Quantity.ParseList(snrText, snr.Name, LowestSnrDb, HighestSnrDb)
            : [];
        GapCurve? curve = arguments.GetValue(rate) is string rateText
            ? new GapCurve(points ?? DefaultAsk, ParseRate(rateText), model)
            : null;
        string? folder = arguments.GetValue(output);
        if (curve is null && (snrsDb.Length == 0 || folder is not null))
        {
            throw new BadInputException(
                folder is null
                    ? "Give --rate to design for a rate, or --snr to find the highest rate there."
                    : "--out saves the gap curve, which needs --rate."
            );
        }

        if (curve is not null && folder is not null)
        {
            Save(curve, folder);
        }

        var outlooks = new List<RateOutlook>();
        foreach (double snrDb in snrsDb)
        {
            stop.ThrowIfCancellationRequested();
            outlooks.Add(RateOutlook.At(snrDb, points is int given ? [given] : Asks, model, block));
        }

        if (curve is not null)
        {
            ShowSplit(terminal, curve, block ?? LdpcForecast.CodeLength / curve.LabelBits, outlooks);
        }
        else
        {
            outlooks.ForEach(terminal.WriteJson);
        }

        ShowOutlooks(terminal, outlooks);
        return Task.CompletedTask;
    }

    private static void Save(GapCurve curve, string folder)
    {
        OutputFiles.RefuseExisting(OutputFiles.MakeFolder(folder), FileNames);
        CurvePlot plot = DesignPlots.Gap([curve]);
        IEnumerable<object[]> rows = curve.Points.Select(point =>
            new object[] { point.Entropy, point.CodeRate, point.Distribution.Lambda, point.SnrDb, point.GapDb }
        );
        OutputFiles.Replace(
            Path.Combine(folder, FileNames[0]),
            Csv.Table(["entropy", "code_rate", "lambda", "snr_db", "gap_db"], rows)
        );
        OutputFiles.Replace(Path.Combine(folder, FileNames[1]), plot.ToSvg());
        OutputFiles.Replace(Path.Combine(folder, FileNames[2]), plot.ToPng());
    }

    private static void ShowSplit(Terminal terminal, GapCurve curve, int block, List<RateOutlook> outlooks)
    {
        (Mode mode, Split? ofMode) = ModeAdvice.Nearest(curve);
        double approximationDb = curve.Channel.NormalApproximationSnrDb(curve.Rate, block, LdpcForecast.ErrorRate);
        Split best = curve.Best;
        terminal.WriteJson(
            new
            {
                curve.Ask,
                curve.Rate,
                Channel = curve.Channel.Name,
                best.Entropy,
                best.CodeRate,
                curve.GainDb,
                best.GapDb,
                best.Distribution.Lambda,
                best.Distribution.Pmf,
                Mode = $"{mode}",
                ModeGainDb = curve.Uniform.GapDb - ofMode?.GapDb,
                curve.CapacitySnrDb,
                N = block,
                NormalApproximationSnrDb = double.IsFinite(approximationDb) ? approximationDb : (double?)null,
                Curve = curve.Points.Select(point => new
                {
                    point.Entropy,
                    point.CodeRate,
                    point.SnrDb,
                    point.GapDb,
                }),
                AtSnr = outlooks,
            }
        );

        string[] Row(string label, Split split) =>
            [
                label,
                $"{split.Entropy:F2}",
                $"{split.CodeRate:F3}",
                $"{split.SnrDb:F2}",
                $"{split.GapDb:F2}",
                $"{curve.Uniform.GapDb - split.GapDb:F2}",
            ];
        string[][] ofNearest = ofMode is null ? [] : [Row("Nearest mode", ofMode)];
        terminal.WriteTable(
            [
                $"{curve.Ask}-ASK, Rt {curve.Rate:0.###}, {curve.Channel.Name}",
                "H(X)",
                "Code rate",
                "SNR, dB",
                "Gap to capacity, dB",
                "Gain, dB",
            ],
            [Row("Best split", best), .. ofNearest, Row("Uniform", curve.Uniform)]
        );
        string pmf = string.Join(" ", best.Distribution.Pmf.Select(p => $"{p:F4}"));
        terminal.WriteLine($"Best amplitudes: Maxwell-Boltzmann, lambda {best.Distribution.Lambda:F5}, pmf {pmf}");
        terminal.WriteLine(
            $"Capacity needs {curve.CapacitySnrDb:F2} dB; "
                + $"the normal approximation for {block} dimensions at an error rate of {LdpcForecast.ErrorRate}, "
                + $"{approximationDb:F2} dB."
        );
        terminal.WriteLine($"Nearest mode: {mode}");
        if (ofMode is null)
        {
            terminal.Warn(
                $"No {curve.Ask}-ASK mode carries {curve.Rate:0.###} bits a dimension. The nearest carries {mode.Spec.Rate}."
            );
        }
    }

    private static void ShowOutlooks(Terminal terminal, List<RateOutlook> outlooks)
    {
        if (outlooks.Count > 0)
        {
            terminal.WriteTable(
                ["SNR, dB", "Capacity", "Normal approx.", "Highest rate", "Mode"],
                outlooks.Select(at =>
                    new[]
                    {
                        $"{at.SnrDb}",
                        $"{at.Capacity:F3}",
                        $"{at.NormalApproximation:F3}",
                        $"{at.MaxRate:0.###}",
                        at.Mode ?? "none",
                    }
                )
            );
            terminal.WriteLine(
                $"Rates are in bits a real dimension, for an error rate of {LdpcForecast.ErrorRate} on one codeword with an ideal receiver."
            );
        }
    }

    private double ParseRate(string text) =>
        text.Split('/') is [string numerator, string denominator]
            ? Quantity.Parse(numerator, rate.Name) / Quantity.Parse(denominator, rate.Name)
            : Quantity.Parse(text, rate.Name);
}
