namespace Radio.Simulation.Goodput;

/// <summary>Goodput against SNR, with straight lines between the measured points and nothing beyond them.</summary>
internal sealed class GoodputCurve
{
    private const int Slices = 400;

    private readonly (double SnrDb, double Goodput)[] rising;

    /// <summary>The points ascend in SNR. One that carries no more than an earlier one is never the least SNR for a goodput.</summary>
    public GoodputCurve(IEnumerable<(double SnrDb, double Goodput)> points)
    {
        var kept = new List<(double SnrDb, double Goodput)>();
        foreach ((double snrDb, double goodput) in points)
        {
            if (kept is [(_, 0)] && goodput == 0)
            {
                kept.Clear();
            }

            if (kept.Count == 0 || goodput > kept[^1].Goodput)
            {
                kept.Add((snrDb, goodput));
            }
        }

        rising = [.. kept];
    }

    /// <summary>The goodputs that both curves cover; null if there are none.</summary>
    public (double From, double To)? Shared(GoodputCurve other)
    {
        if (rising.Length < 2 || other.rising.Length < 2)
        {
            return null;
        }

        double from = Math.Max(rising[0].Goodput, other.rising[0].Goodput);
        double to = Math.Min(rising[^1].Goodput, other.rising[^1].Goodput);
        return from < to ? (from, to) : null;
    }

    /// <summary>How much less SNR this curve needs than the baseline, at evenly spaced goodputs that both cover.</summary>
    public IEnumerable<(double Goodput, double GainDb)> Distances(GoodputCurve baseline) =>
        Shared(baseline) is (double least, double most)
            ? from slice in Enumerable.Range(0, Slices)
            let goodput = least + (most - least) * (slice + 0.5) / Slices
            select (goodput, baseline.SnrDbFor(goodput) - SnrDbFor(goodput))
            : [];

    public double? GainOver(GoodputCurve baseline) => Distances(baseline).Average(each => (double?)each.GainDb);

    private double SnrDbFor(double goodput)
    {
        int above = Math.Max(1, Array.FindIndex(rising, point => point.Goodput >= goodput));
        ((double lowDb, double low), (double highDb, double high)) = (rising[above - 1], rising[above]);
        return lowDb + (highDb - lowDb) * (goodput - low) / (high - low);
    }
}
