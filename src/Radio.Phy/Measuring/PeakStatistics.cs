namespace Radio.Phy.Measuring;

/// <summary>How often the power of a sample lies how far above its frame's mean: the CCDF.</summary>
internal sealed class PeakStatistics
{
    private const int StepsPerDb = 10;
    private const int MostDb = 30;

    private readonly long[] counts = new long[MostDb * StepsPerDb];
    private long samples;

    public void Add(ReadOnlySpan<Iq> frame, float meanPower)
    {
        samples += frame.Length;
        foreach (Iq sample in frame)
        {
            if (sample.Power > meanPower)
            {
                int step = (int)(10 * StepsPerDb * MathF.Log10(sample.Power / meanPower));
                counts[Math.Min(step, counts.Length - 1)]++;
            }
        }
    }

    /// <summary>The share of the samples above each level, for as long as there are any.</summary>
    public IEnumerable<(double Db, double Share)> Ccdf()
    {
        long above = counts.Sum();
        for (int step = 0; above > 0; above -= counts[step++])
        {
            yield return ((double)step / StepsPerDb, (double)above / samples);
        }
    }

    /// <summary>The highest level that more than this share of the samples pass.</summary>
    public double LevelPassedBy(double share) => Ccdf().LastOrDefault(point => point.Share > share).Db;
}
