using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Radio.Channels;

/// <summary>
/// Finds paths that have given frequency responses, so that these hold between and just past the given frequencies and
/// can filter samples. It is a Wiener fit whose delay profile is learnt from the responses in a few rounds.
/// </summary>
internal static class ResponseFit
{
    public const int MostFrequencies = 256;

    private const int FewestFrequencies = 8;
    private const int Rounds = 6;

    // One period of a 312.5 kHz grid. A quarter of it lies before the first path, for filters that ring early.
    private const double LongestSpreadSeconds = 3.2e-6;
    private const double EarlyShare = 0.25;

    // Detail this far down is taken for the measurement's noise, and paths this far down are left out.
    private const double NoiseShare = 3e-4;
    private const double WeakestPathShare = 1e-6;
    private const double LargestErrorDb = -15;

    // Legacy subcarriers span 16.25 MHz of a 20 MHz channel, and must serve its other layouts.
    private const double ChannelOverSpan = 1.25;

    /// <param name="frequenciesHz">Rising. The middle of their span is the channel's centre.</param>
    /// <param name="responses">The gains of each draw at those frequencies.</param>
    /// <param name="what">Names the file in errors.</param>
    public static FixedPaths ToPaths(double[] frequenciesHz, Complex[][] responses, string what)
    {
        if (frequenciesHz.Length < FewestFrequencies)
        {
            throw new BadInputException($"The {what} needs at least {FewestFrequencies} frequencies.");
        }

        double centre = (frequenciesHz[0] + frequenciesHz[^1]) / 2;
        double[] delays = DelayGrid(frequenciesHz);
        Matrix<Complex> steering = Matrix<Complex>.Build.Dense(frequenciesHz.Length, delays.Length, (row, path) =>
            Complex.FromPolarCoordinates(1, -Math.Tau * (frequenciesHz[row] - centre) * delays[path])
        );
        Matrix<Complex> given = Matrix<Complex>.Build.DenseOfColumnArrays(responses);
        given *= Math.Sqrt(given.RowCount * given.ColumnCount) / given.FrobeniusNorm();

        (Matrix<Complex> filter, double[] powers) = LearnFilter(steering, given);
        int[] kept =
        [
            .. Enumerable.Range(0, delays.Length).Where(path => powers[path] >= WeakestPathShare * powers.Max()),
        ];
        Matrix<Complex> gains = Matrix<Complex>.Build.DenseOfRowVectors(kept.Select(filter.Row)) * given;
        Matrix<Complex> fitted = Matrix<Complex>.Build.DenseOfColumnVectors(kept.Select(steering.Column)) * gains;
        double errorDb = 20 * Math.Log10((fitted - given).FrobeniusNorm() / given.FrobeniusNorm());
        if (!(errorDb <= LargestErrorDb))
        {
            throw new BadInputException(
                $"No paths within {(delays[^1] - delays[0]) * 1e6:0.0#} µs give the responses in the {what}. "
                    + "Check the unit of its frequencies, and take the cables' delay out."
            );
        }

        FixedPaths paths = FixedPaths.Of(
            [.. kept.Select(path => delays[path] * 1e9)],
            gains.ToColumnArrays(),
            power: 1
        );
        return paths with { BandHz = ChannelOverSpan * (frequenciesHz[^1] - frequenciesHz[0]) };
    }

    // Half the spacing that the span resolves, as far as the limit on paths allows.
    private static double[] DelayGrid(double[] frequenciesHz)
    {
        double finest = frequenciesHz.Zip(frequenciesHz[1..], (low, high) => high - low).Min();
        double spread = Math.Min(1 / finest, LongestSpreadSeconds);
        double span = frequenciesHz[^1] - frequenciesHz[0];
        int count = (int)Math.Clamp(Math.Ceiling(2 * span * spread), FewestFrequencies, FadingModel.MaxPaths);
        int early = (int)(EarlyShare * count);
        return [.. Enumerable.Range(-early, count).Select(step => step * spread / count)];
    }

    private static (Matrix<Complex> Filter, double[] Powers) LearnFilter(
        Matrix<Complex> steering,
        Matrix<Complex> given
    )
    {
        Matrix<Complex> covariance = given.ConjugateTransposeAndMultiply(given) / given.ColumnCount;
        Matrix<Complex> noise = Matrix<Complex>.Build.DenseIdentity(given.RowCount) * NoiseShare;
        double[] powers = [.. Enumerable.Repeat(1.0 / steering.ColumnCount, steering.ColumnCount)];
        for (int round = 1; ; round++)
        {
            double[] prior = powers;
            Matrix<Complex> weighted = steering.MapIndexed((_, path, phase) => phase * prior[path]);
            Matrix<Complex> expected = weighted.ConjugateTransposeAndMultiply(steering) + noise;
            Matrix<Complex> filter = expected.Solve(weighted).ConjugateTranspose();
            powers = [.. (filter * covariance).PointwiseMultiply(filter.Conjugate()).RowSums().Select(sum => sum.Real)];
            if (round == Rounds)
            {
                return (filter, powers);
            }
        }
    }
}
