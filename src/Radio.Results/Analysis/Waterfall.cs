namespace Radio.Results;

/// <summary>Chooses the points of a curve that tell where it crosses a target: the two around it, and their neighbours.</summary>
internal static class Waterfall
{
    // This many errors fix a rate to about 14 %. With fewer, counting noise outweighs the curve's bend.
    private const int EnoughErrors = 50;

    // Neighbours count while their fitted probit is this near the target's: at first from 4e-4 to 9e-2 for a target of
    // 1e-2. With few errors that leaves the slope open, so the reach grows.
    private static readonly double[] Reaches = [1, 1.75, 2.5];

    /// <summary>Null if the points do not bracket the target, or are too few to bound the crossing.</summary>
    public static (WaterfallFit Fit, Estimate Crossing)? Find(IEnumerable<ErrorCount> curve, double targetRate)
    {
        List<ErrorCount> sorted = WithoutFailingEnd(curve, targetRate);
        int below = FirstBelow(sorted, targetRate);
        if (below < 1 || sorted[below - 1].SnrDb == sorted[below].SnrDb)
        {
            return null;
        }

        // Neighbours are chosen by the fitted line, not by their own counts, which would favour the lucky ones.
        WaterfallFit rough = FitTo((point, i) => i > below ? point.Errors > 0 : point.Rate < 10 * targetRate);
        WaterfallFit fit = FitNear(rough.Line, Reaches[0]);
        foreach (double reach in Reaches)
        {
            fit = FitNear(fit.Line, reach);
            bool settled = reach == Reaches[^1] || fit.Errors >= EnoughErrors;
            if (settled && fit.Crossing() is Estimate crossing)
            {
                return (fit, crossing);
            }
        }

        return null;

        WaterfallFit FitNear(ProbitLine line, double reach) =>
            FitTo((point, _) => line.ProbitsFromTarget(point) <= reach);

        WaterfallFit FitTo(Func<ErrorCount, int, bool> chosen) =>
            new([.. sorted.Where((point, i) => i == below || i == below - 1 || chosen(point, i))], targetRate);
    }

    // Strong signals that fail outright show an overloaded receiver or a cut link, not the waterfall.
    private static List<ErrorCount> WithoutFailingEnd(IEnumerable<ErrorCount> curve, double targetRate)
    {
        List<ErrorCount> sorted = [.. curve.Where(point => point.Trials > 0).OrderBy(point => point.SnrDb)];
        while (sorted is [.., var last] && Statistics.ErrorRateInterval(last.Errors, last.Trials).Low > targetRate)
        {
            sorted.RemoveAt(sorted.Count - 1);
        }

        return sorted;
    }

    // The first point below the target once neighbours that rise with SNR are pooled (isotonic regression), or -1.
    private static int FirstBelow(List<ErrorCount> sorted, double targetRate)
    {
        var pools = new Stack<Pool>();
        foreach ((int index, ErrorCount point) in sorted.Index())
        {
            var pool = new Pool(index, point.Errors, point.Trials);
            while (pools.TryPeek(out Pool before) && before.Rate < pool.Rate)
            {
                pools.Pop();
                pool = new(before.First, before.Errors + pool.Errors, before.Trials + pool.Trials);
            }

            pools.Push(pool);
        }

        return pools.Where(pool => pool.Rate < targetRate).Select(pool => pool.First).LastOrDefault(-1);
    }

    private readonly record struct Pool(int First, double Errors, double Trials)
    {
        public double Rate => Errors / Trials;
    }
}
