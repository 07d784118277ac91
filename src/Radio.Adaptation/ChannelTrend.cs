namespace Radio.Adaptation;

/// <summary>
/// Predicts each subcarrier's SNR from the last two reports, by continuing the line between their amplitudes. It learns
/// from its errors how far to trust that line, and how uncertain the result is. Times are in seconds.
/// </summary>
internal sealed class ChannelTrend(int tones)
{
    // A larger change between two reports is a switch of gain or a blocked path, which does not go on.
    private const double JumpDb = 4;
    private const double Forgetting = 1 / 24.0;
    private const double FirstUncertaintyDb = 0.25;

    // An error counts for no more than this many deviations and this much, so that one jump is soon forgotten.
    private const double OutlierDeviations = 3;
    private const double OutlierFloorDb = 0.3;

    // Measurement noise does not grow with age, and the error of a line grows with its square.
    private const double AgeExponent = 1.5;
    private const double LeastAgeFactor = 0.6;
    private const double LargestUncertaintyDb = 4;

    private float[] latest = new float[tones];
    private float[] previous = new float[tones];
    private double latestTime;
    private double interval;
    private double meanDb;
    private double lastChangeDb;
    private double usualAge;
    private double variance = FirstUncertaintyDb * FirstUncertaintyDb;
    private (double Agreement, double Energy) regression = (0.0005, 0.001);
    private int errors;

    public bool HasReport { get; private set; }

    private double Trust => Math.Clamp(regression.Agreement / regression.Energy, 0, 1);

    /// <summary>Whether a report about a frame of this time would be news.</summary>
    public bool IsLater(double time) => !HasReport || time > latestTime;

    /// <summary>Fills <paramref name="snrDb"/>. For a time before the last report, it reads between the last two.</summary>
    public Prediction Predict(double time, Span<float> snrDb)
    {
        double age = time - latestTime;
        double reach = interval > 0 ? age / interval : 0;
        float weight = (float)(age > 0 ? Trust * reach : Math.Max(reach, -1));
        for (int tone = 0; tone < snrDb.Length; tone++)
        {
            // A line would pass through zero where the real gain only turns round.
            float amplitude = latest[tone] + weight * (latest[tone] - previous[tone]);
            amplitude = age > 0 ? Math.Clamp(amplitude, latest[tone] / 2, latest[tone] * 2) : amplitude;
            snrDb[tone] = 20 * MathF.Log10(amplitude);
        }

        double uncertainty = Math.Min(LargestUncertaintyDb, Math.Sqrt(variance) * AgeFactor(age));
        return new(age, meanDb, lastChangeDb * reach, Trust, uncertainty);
    }

    /// <summary>Takes the report on a frame, and what was <paramref name="expected"/> for it when it was sent.</summary>
    public void Observe(ChannelReport report, double time, Prediction? expected)
    {
        (previous, latest) = (latest, previous);
        double capacity = 0;
        for (int tone = 0; tone < tones; tone++)
        {
            latest[tone] = (float)Decibels.ToAmplitude(report.SnrDb(tone));
            capacity += MathF.Log2(1 + latest[tone] * latest[tone]);
        }

        // The flat channel of the same capacity.
        double nowDb = Decibels.FromPower(Math.Pow(2, capacity / tones) - 1);
        bool continues = HasReport && Math.Abs(nowDb - meanDb) < JumpDb;
        (interval, lastChangeDb) = continues ? (time - latestTime, nowDb - meanDb) : (0, 0);
        (latestTime, meanDb, HasReport) = (time, nowDb, true);
        if (expected is { Age: > 0 } prediction)
        {
            Learn(prediction, nowDb - prediction.FromDb);
        }
    }

    private void Learn(in Prediction expected, double changeDb)
    {
        double weight = Math.Max(Forgetting, 1.0 / (++errors + 1));
        usualAge +=
            (errors == 1 ? 1 : weight) * (Math.Min(expected.Age, errors == 1 ? expected.Age : 4 * usualAge) - usualAge);
        double error = Math.Abs(changeDb - expected.Trust * expected.LineDb) / AgeFactor(expected.Age);
        error = Math.Min(error, OutlierDeviations * Math.Sqrt(variance) + OutlierFloorDb);
        variance += weight * (error * error - variance);
        if (Math.Abs(changeDb) < JumpDb)
        {
            regression.Agreement += Forgetting * (changeDb * expected.LineDb - regression.Agreement);
            regression.Energy += Forgetting * (expected.LineDb * expected.LineDb + 1e-6 - regression.Energy);
        }
    }

    private double AgeFactor(double age) =>
        usualAge > 0 && age > 0 ? Math.Max(LeastAgeFactor, Math.Pow(age / usualAge, AgeExponent)) : 1;
}

/// <summary>What was expected of a frame's channel, as the SNR of a flat one of the same capacity.</summary>
/// <param name="Age">Of the last report.</param>
/// <param name="FromDb">In that report.</param>
/// <param name="LineDb">The change since then, if the line went on.</param>
/// <param name="Trust">The share of that change which was expected.</param>
/// <param name="UncertaintyDb">The standard deviation of the error.</param>
internal readonly record struct Prediction(
    double Age,
    double FromDb,
    double LineDb,
    double Trust,
    double UncertaintyDb
);
