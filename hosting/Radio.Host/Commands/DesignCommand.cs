using System.CommandLine;
using Radio.Host.Cli;
using Radio.Host.Design;
using Radio.Input;
using Radio.Pas;
using Radio.Pas.Design;
using Radio.Reports;
using Radio.Results;
using Radio.Shaping;
using Radio.Simulation.Advice;

namespace Radio.Host.Commands;

internal sealed class DesignCommand : RadioCommand
{
    private const int DefaultAsk = 8;
    private const int LongestBlock = 1_000_000;
    private const double LowestSnrDb = -20;
    private const double HighestSnrDb = 60;

    // Those that the forecast for one 648-bit codeword was measured on.
    private static readonly int[] Asks = [4, 8, 16];
    private static readonly string[] FileNames = ["gap.csv", "gap.svg", "gap.png"];

    private readonly Option<string> ask = new("--ask")
    {
        Description =
            "Points of the constellation: 4 to 64. Default: the best; for the gap curve 8, if that holds the rate.",
    };
    private readonly Option<string> rate = new("--rate")
    {
        Description =
            "Find the best modes, and split between shaping and coding, at this many bits a real dimension, like 1.5 or 8/3.",
    };
    private readonly Option<string> snr = new("--snr")
    {
        Description = "Find the highest rate expected to work at this SNR in dB: 18, 16,17.5 or 16:0.5:20.",
    };
    private readonly LinkFlags link = new();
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
            "Choose a mode: the best uniform and shaped ones for a rate and a channel, or the highest rate for an SNR."
        )
    {
        foreach (Option option in (Option[])[ask, rate, snr, .. link.All, length, output])
        {
            Options.Add(option);
        }
    }

    public override Task RunAsync(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        (DesignChannel model, ModeRanking ranking) = link.Read(arguments, terminal);
        int? points = arguments.GetValue(ask) is string askText
            ? (int)Quantity.ParseInteger(askText, ask.Name, Asks[0], 2 * Alphabet.MaxSize)
            : null;
        GapCurve.RequireAsk(points ?? DefaultAsk);
        int? block = arguments.GetValue(length) is string lengthText
            ? (int)Quantity.ParseInteger(lengthText, length.Name, 1, LongestBlock)
            : null;
        double[] snrsDb = arguments.GetValue(snr) is string snrText
            ? Quantity.ParseList(snrText, snr.Name, LowestSnrDb, HighestSnrDb)
            : [];
        GapCurve? curve = arguments.GetValue(rate) is string rateText
            ? CurveFor(ParseRate(rateText), points, model)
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

        // The paper's channels and constellations have its frame of one codeword, unless the user describes another.
        bool paperFrame =
            DesignChannel.All.Contains(model)
            && Asks.Contains(curve?.Ask ?? points ?? DefaultAsk)
            && !link.DescribesFrames(arguments);
        ranking = ranking with { BitsPerDimension = points is null ? null : int.Log2(points.Value) };
        var ladder = new RateLadder(ranking);
        var outlooks = new List<RateOutlook>();
        int[] asks = points is int given ? [given] : Asks;
        foreach (double snrDb in snrsDb)
        {
            stop.ThrowIfCancellationRequested();
            outlooks.Add(
                paperFrame
                    ? RateOutlook.At(snrDb, asks, model, block)
                    : RateOutlook.Of(ladder.Fastest(snrDb), snrDb, asks[0], model, block)
            );
        }

        if (curve is not null)
        {
            BestPair pair = BestPair.For(ranking, Fraction.Nearest(curve.Rate, ModeAdvice.LargestDenominator));
            new RateDesign(curve, pair, block ?? LdpcForecast.CodeLength / curve.LabelBits, paperFrame).Show(
                terminal,
                outlooks
            );
        }
        else
        {
            outlooks.ForEach(terminal.WriteJson);
        }

        string basis = paperFrame
            ? $"{LdpcForecast.ErrorRate} on one codeword"
            : $"{ranking.ErrorRate} on {ranking.Payload} bytes";
        ShowOutlooks(terminal, outlooks, basis);
        return Task.CompletedTask;
    }

    private static GapCurve CurveFor(double bits, int? points, DesignChannel model)
    {
        int ask = points ?? DefaultAsk;
        while (points is null && ask < 2 * Alphabet.MaxSize && bits > int.Log2(ask) - GapCurve.RateMargin)
        {
            ask *= 2;
        }

        return new(ask, bits, model);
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

    private static void ShowOutlooks(Terminal terminal, List<RateOutlook> outlooks, string basis)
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
                $"Rates are in bits a real dimension, for an error rate of {basis} with an ideal receiver."
            );
        }
    }

    private double ParseRate(string text) =>
        text.Split('/') is [string numerator, string denominator]
            ? Quantity.Parse(numerator, rate.Name) / Quantity.Parse(denominator, rate.Name)
            : Quantity.Parse(text, rate.Name);
}
