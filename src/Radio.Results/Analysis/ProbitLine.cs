using MathNet.Numerics.Distributions;

namespace Radio.Results;

/// <summary>An error-rate curve that is straight on the probit scale, and the counts that it predicts.</summary>
/// <param name="TargetProbit">The target error rate on that scale.</param>
/// <param name="CrossingDb">The SNR at which the line meets the target.</param>
/// <param name="Slope">Probits by which it falls in a dB.</param>
internal readonly record struct ProbitLine(double TargetProbit, double CrossingDb, double Slope)
{
    // Keeps the variance of a count above zero.
    private const double LowestRate = 1e-15;

    public double OffsetDb(ErrorCount point) => point.SnrDb - CrossingDb;

    public double Probit(ErrorCount point) => TargetProbit - Slope * OffsetDb(point);

    public double ProbitsFromTarget(ErrorCount point) => Slope * Math.Abs(OffsetDb(point));

    public double ExpectedErrors(ErrorCount point) => point.Trials * Rate(point);

    public double ErrorVariance(ErrorCount point) => ExpectedErrors(point) * (1 - Rate(point));

    /// <summary>The errors that one more probit would add.</summary>
    public double ErrorsPerProbit(ErrorCount point) => point.Trials * Normal.PDF(0, 1, Probit(point));

    private double Rate(ErrorCount point) => Math.Clamp(Normal.CDF(0, 1, Probit(point)), LowestRate, 1 - LowestRate);
}
