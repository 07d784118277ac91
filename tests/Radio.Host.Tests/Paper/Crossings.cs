using Radio.Host.Paper;
using Radio.Results;

namespace Radio.Host.Tests.Paper;

internal static class Crossings
{
    /// <summary>Simulates a curve as <c>radio paper</c> does, and returns the SNR at which it falls to the error rate.</summary>
    public static double SnrDb(PaperCurve curve, double errorRate, int errors, long seed = 1)
    {
        var settings = new PaperSettings(errors, errorRate, seed);
        ErrorCount Measure(double snrDb) =>
            PaperRun.Simulate(curve, snrDb, settings, Environment.ProcessorCount, CancellationToken.None).Count();
        return Statistics.SnrAtRate(CrossingSearch.Run(curve, errorRate, Measure), errorRate)!.Value.Value;
    }
}
