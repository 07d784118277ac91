namespace Radio.Simulation.Goodput;

/// <summary>Goodput against SNR, with straight lines between the measured points and nothing beyond them.</summary>
/// <param name="ascending">By SNR.</param>
internal sealed class GoodputCurve(IEnumerable<(double SnrDb, double Goodput)> ascending)
{
    private const int Slices = 400;

    private readonly (double SnrDb, double Goodput)[] points = [.. ascending];

    /// <summary>The goodputs that both curves cover; null if there are none.</summary>
    public (double From, double To)? Shared(GoodputCurve other)
    {
        if (points.Length < 2 || other.points.Length < 2)
        {
            return null;
        }

        double from = Math.Max(points[0].Goodput, other.points[0].Goodput);
        double to = Math.Min(points.Max(point => point.Goodput), other.points.Max(point => point.Goodput));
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

    // The least, since a curve may stay flat between two rates, or fall again.
    private double SnrDbFor(double goodput)
    {
        int above = Math.Max(1, Array.FindIndex(points, point => point.Goodput >= goodput));
        ((double lowDb, double low), (double highDb, double high)) = (points[above - 1], points[above]);
        return lowDb + (highDb - lowDb) * (goodput - low) / (high - low);
    }
}
