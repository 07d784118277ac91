using Radio.Results;

namespace Radio.Experiments;

/// <summary>Where a line between two points of a waterfall would show rates that were never measured.</summary>
internal static class CurveGaps
{
    // Wider than a sweep's own uneven steps.
    private const double WidestStep = 2.5;

    // From nearly all frames lost to few, in one step of over a decibel: the knee lies somewhere between.
    private const double AllLost = 0.98;
    private const double FewLost = 0.3;
    private const double FineStepDb = 1.01;

    /// <summary>For each point of a curve in rising SNR, whether a line may join it to the one before.</summary>
    public static bool[] Joins(IReadOnlyList<ErrorCount> curve)
    {
        double[] steps = [.. curve.Skip(1).Zip(curve, (after, before) => after.SnrDb - before.SnrDb)];
        double usual = steps.Order().ElementAtOrDefault((steps.Length - 1) / 2);
        return [.. curve.Select((point, index) => index > 0 && Joins(curve[index - 1], point, usual))];
    }

    private static bool Joins(ErrorCount before, ErrorCount after, double usualStep)
    {
        double step = after.SnrDb - before.SnrDb;
        bool overTheKnee = before.Rate > AllLost && after.Rate < FewLost && step > FineStepDb;
        return before.Errors > 0
            && after.Errors > 0
            && !overTheKnee
            && step <= Math.Max(WidestStep * usualStep, FineStepDb);
    }
}
