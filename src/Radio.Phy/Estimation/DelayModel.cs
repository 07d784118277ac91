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
internal sealed record DelayModel(double Spread, Iq[][] Directions, float[] Variances)
{
    // Directions weaker than this hold nothing above the noise of any real radio.
    private const double Negligible = 2e-6;

    // From one path to twice the guard interval, each about half as wide again as the last.
    private static readonly double[] Spreads = [0.3, 2, 4, 7, 11, 16, 23, 32];

    private static readonly ConcurrentDictionary<ToneMap, Lazy<DelayModel[]>> Banks = new();

    public static DelayModel[] BankFor(ToneMap map) =>
        Banks.GetOrAdd(map, key => new(() => [.. Spreads.Select(spread => Create(key, spread))])).Value;

    private static DelayModel Create(ToneMap map, double spread)
    {
        int[] k = map.Subcarriers;
        int symbolDuration = map.FftSize / map.WidthFactor;
        double Covariance(int a, int b) => Trig.Sinc((k[a] - k[b]) * spread / symbolDuration);
        Evd<double> eigen = Matrix<double>.Build.Dense(k.Length, k.Length, Covariance).Evd(Symmetricity.Symmetric);

        Iq[] Direction(int i) =>
            map.Row(subcarrier => new Iq((float)eigen.EigenVectors[Array.IndexOf(k, subcarrier), i], 0));
        int[] kept = [.. Enumerable.Range(0, k.Length).Where(i => eigen.EigenValues[i].Real > Negligible * k.Length)];
        return new(spread, [.. kept.Select(Direction)], [.. kept.Select(i => (float)eigen.EigenValues[i].Real)]);
    }
}
