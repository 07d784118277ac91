namespace Radio.Phy.Estimation;

/// <summary>
/// Estimates each symbol's carrier phase from the measurements of the whole frame: a straight line when the oscillators
/// are quiet, and a line plus a random walk, of the likeliest step size, when they are not.
/// </summary>
internal sealed class PhaseSmoother
{
    // The residuals of the line must exceed the noise by this many standard deviations before they count as phase
    // noise. Their squares add up to a chi-squared variable, so quiet oscillators pass in about 1 to 3 frames of 100.
    private const double Significance = 2.5;

    // Step variances tried, over the measurement variance: from averaging about 64 symbols to following each one.
    private static readonly double[] StepRatios = [1.0 / 1024, 1.0 / 256, 1.0 / 64, 1.0 / 16, 1.0 / 4, 1, 4, 32];

    private readonly Scratch<double> walkBuffer = new();
    private readonly Scratch<double> varianceBuffer = new();

    /// <summary>
    /// Replaces unwrapped measurements, taken at even steps of time, by estimates. Returns the frequency.
    /// </summary>
    public double Smooth(Span<double> phases, double variance, double firstTime, double timeStep, LineFit line)
    {
        double weight = 1 / variance;
        for (int i = 0; i < phases.Length; i++)
        {
            line.Add(firstTime + i * timeStep, phases[i], weight);
        }

        double first = line.At(firstTime),
            step = line.Slope * timeStep,
            misfit = 0;
        for (int i = 0; i < phases.Length; i++)
        {
            phases[i] -= first + i * step;
            misfit += phases[i] * phases[i];
        }

        if (misfit * weight > phases.Length + Significance * Math.Sqrt(2.0 * phases.Length))
        {
            FollowWalk(phases, variance);
        }
        else
        {
            phases.Clear();
        }

        for (int i = 0; i < phases.Length; i++)
        {
            phases[i] += first + i * step;
        }

        return line.Slope;
    }

    // A Rauch-Tung-Striebel smoother; variances are in units of the measurement variance.
    private void FollowWalk(Span<double> residuals, double variance)
    {
        Span<double> walk = walkBuffer.Take(residuals.Length);
        Span<double> walkVariance = varianceBuffer.Take(residuals.Length);
        double ratio = 0,
            lowestCost = double.MaxValue;
        foreach (double candidate in StepRatios)
        {
            double cost = FilterForward(residuals, variance, candidate);
            if (cost < lowestCost)
            {
                (ratio, lowestCost) = (candidate, cost);
            }
        }

        FilterForward(residuals, variance, ratio);
        residuals[^1] = walk[residuals.Length - 1];
        for (int i = residuals.Length - 2; i >= 0; i--)
        {
            residuals[i] = walk[i] + walkVariance[i] / (walkVariance[i] + ratio) * (residuals[i + 1] - walk[i]);
        }
    }

    // Returns minus twice the log-likelihood, up to a constant.
    private double FilterForward(ReadOnlySpan<double> residuals, double variance, double ratio)
    {
        const double Settled = 1e-3;
        Span<double> walk = walkBuffer.Items;
        Span<double> walkVariance = varianceBuffer.Items;
        double estimate = 0,
            uncertainty = 1 + 64 * ratio,
            gain = 0,
            logSpread = 0,
            logSpreads = 0,
            surprises = 0;
        for (int i = 0; i < residuals.Length; i++)
        {
            // The gain settles within a few dozen symbols, and with it the need to divide and take logarithms.
            if (Math.Abs(uncertainty - gain) > Settled * ratio)
            {
                uncertainty = i == 0 ? uncertainty : gain;
                gain = (uncertainty + ratio) / (uncertainty + ratio + 1);
                logSpread = Math.Log(uncertainty + ratio + 1);
            }

            double surprise = residuals[i] - estimate;
            surprises += surprise * surprise * (1 - gain);
            logSpreads += logSpread;
            walk[i] = estimate += gain * surprise;
            walkVariance[i] = gain;
        }

        return surprises / variance + logSpreads;
    }
}
