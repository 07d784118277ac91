using System.Collections.Concurrent;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using Radio.Phy.Ofdm;

namespace Radio.Phy.Estimation;

/// <summary>
/// The channels whose paths lie evenly within <paramref name="Spread"/> (in samples at 20 MS/s) around delay 0: the
/// leading eigenvectors of their covariance over the tones, as rows, and the share of a unit-power tone's variance
/// along each.
/// </summary>
internal sealed record DelayModel(ToneMap Map, double Spread, Iq[][] Directions, float[] Variances)
{
    // Directions weaker than this hold nothing above the noise of any real radio.
    private const double Negligible = 2e-6;

    // From one path up, each about half as wide again as the last. A symbol uses those up to half of its own duration.
    private static readonly double[] Spreads = [0.3, 2, 4, 7, 11, 16, 23, 32, 46, 64];

    private static readonly ConcurrentDictionary<ToneMap, Lazy<DelayModel[]>> Banks = new();

    private readonly ConcurrentDictionary<ToneMap, Iq[][]> interpolated = new();

    public static DelayModel[] BankFor(ToneMap map) => Banks.GetOrAdd(map, key => new(() => CreateBank(key))).Value;

    /// <summary>Each direction continued onto tones that lie between and beside those of its own map.</summary>
    public Iq[][] DirectionsOn(ToneMap dense) =>
        interpolated.GetOrAdd(dense, (tones, model) => model.Interpolate(tones), this);

    private static DelayModel[] CreateBank(ToneMap map) =>
        [.. Spreads.Where(spread => 2 * spread <= Duration(map)).Select(spread => Create(map, spread))];

    private static double Duration(ToneMap map) => map.FftSize / map.WidthFactor;

    // The tones lie evenly about 0, so each eigenvector is even or odd. Two problems of half the size take a quarter of the time.
    private static DelayModel Create(ToneMap map, double spread)
    {
        int[] upper = [.. map.Subcarriers.Where(k => k > 0).Order()];
        double[] byDistance = [.. Enumerable.Range(0, map.FftSize).Select(k => Trig.Sinc(k * spread / Duration(map)))];
        List<(Iq[] Direction, float Variance)> kept = [];
        foreach (int parity in (int[])[1, -1])
        {
            double Covariance(int a, int b) =>
                byDistance[Math.Abs(upper[a] - upper[b])] + parity * byDistance[upper[a] + upper[b]];
            Evd<double> eigen = Matrix<double>
                .Build.Dense(upper.Length, upper.Length, Covariance)
                .Evd(Symmetricity.Symmetric);
            double Value(int k, int i) =>
                (k > 0 ? 1 : parity) * eigen.EigenVectors[Array.BinarySearch(upper, Math.Abs(k)), i] / Math.Sqrt(2);
            kept.AddRange(
                from i in Enumerable.Range(0, upper.Length)
                where eigen.EigenValues[i].Real > Negligible * map.Tones
                select (map.Row(k => new Iq((float)Value(k, i), 0)), (float)eigen.EigenValues[i].Real)
            );
        }

        return new(map, spread, [.. kept.Select(pair => pair.Direction)], [.. kept.Select(pair => pair.Variance)]);
    }

    // An eigenvector is its own product with the covariance, over its eigenvalue. That holds at any frequency.
    private Iq[][] Interpolate(ToneMap dense)
    {
        double Covariance(int tone, int known) =>
            Trig.Sinc(Spread * (dense.Subcarriers[tone] / Duration(dense) - Map.Subcarriers[known] / Duration(Map)));
        Matrix<double> covariance = Matrix<double>.Build.Dense(dense.Tones, Map.Tones, Covariance);
        Iq[] Continued(Iq[] direction, int i)
        {
            Vector<double> values = covariance * Vector<double>.Build.Dense(Map.Tones, tone => direction[tone].I);
            return
            [
                .. values.Select(value => new Iq((float)(value / Variances[i]), 0)),
                .. new Iq[dense.Stride - dense.Tones],
            ];
        }

        return [.. Directions.Select(Continued)];
    }
}
