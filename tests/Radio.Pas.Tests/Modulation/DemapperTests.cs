using Radio.Vectors;

namespace Radio.Pas.Tests;

[Trait("Category", "Kernel")]
public class DemapperTests
{
    public static TheoryData<int, int> Shapes =>
        new()
        {
            { 48, 1 },
            { 52, 1 },
            { 108, 2 },
            { 52, 2 },
            { 48, 3 },
            { 108, 3 },
            { 52, 4 },
            { 8, 3 },
            { 234, 4 },
            { 48, 5 },
            { 52, 6 },
        };

    [Theory]
    [MemberData(nameof(Shapes))]
    public void ExactLlrsFollowThePapersFormulaAtEveryWidth(int subcarriers, int bits)
    {
        var scene = new Scene(subcarriers, bits);
        double[] expected = scene.Llrs(logs => Math.Log(logs.Sum(Math.Exp)));
        foreach (VectorWidth width in Simd.Supported)
        {
            float[] llrs = new float[expected.Length];
            new Demapper(subcarriers, 2 * bits, width).Exact(scene.Received, scene.Runs, llrs);
            Assert.All(expected.Zip(llrs), pair =>
                Assert.Equal(Math.Clamp(pair.First, -40, 40), Math.Clamp(pair.Second, -40, 40), 2e-3)
            );
        }
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void AGoodChannelGetsMaxLogLlrsRoundedAndLimitedAtEveryWidth(int subcarriers, int bits)
    {
        var scene = new Scene(subcarriers, bits, lowestSnrDb: 15, highestSnrDb: 19);
        AssertQuantised(scene, scene.Llrs(logs => logs.Max()), 0.51);
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void AWeakChannelGetsNearlyExactLlrsAtEveryWidth(int subcarriers, int bits)
    {
        var scene = new Scene(subcarriers, bits);
        AssertQuantised(scene, scene.Llrs(logs => Math.Log(logs.Sum(Math.Exp))), 0.5 + 4 * 0.13);
    }

    [Fact]
    public void AStrongFrameKeepsSoftDecisions()
    {
        Iq[] points = [.. Enumerable.Range(0, 48).Select(i => new Iq(-0.01f * i, 1))];
        sbyte[] llrs = new sbyte[96];
        new Demapper(48, 2, Simd.Width).Quantised(
            new(points, Enumerable.Repeat(1e6f, 48).ToArray(), 1),
            [new(1, null)],
            exact: false,
            2,
            31,
            llrs
        );
        Assert.InRange(llrs[2 * 10], 1, llrs[2 * 40] - 1);
    }

    private static void AssertQuantised(Scene scene, double[] expected, double tolerance)
    {
        int subcarriers = scene.Received.Snr.Length;
        foreach (VectorWidth width in Simd.Supported)
        {
            sbyte[] llrs = new sbyte[expected.Length];
            new Demapper(subcarriers, llrs.Length / scene.Received.Points.Length, width).Quantised(
                scene.Received,
                scene.Runs,
                exact: false,
                4,
                50,
                llrs
            );
            Assert.All(expected.Zip(llrs), pair =>
                Assert.Equal(Math.Clamp(4 * pair.First, -50, 50), pair.Second, tolerance)
            );
        }
    }

    // The first symbol has no priors and the others have one unshaped dimension. Each subcarrier has its own SNR.
    private sealed class Scene
    {
        private const float Scale = 0.2f;
        private const int Symbols = 6;
        private const int Unshaped = 5;
        private readonly int bits;
        private readonly double[] pmf;
        private readonly Iq[] points;
        private readonly float[] snr;

        public Scene(int subcarriers, int bits, double lowestSnrDb = -5, double highestSnrDb = 15)
        {
            var random = new SeededRandom(subcarriers, bits);
            this.bits = bits;
            pmf =
            [
                .. Enumerable
                    .Range(0, 1 << (bits - 1))
                    .Select(level => 0.5 * Math.Exp(-0.1 * level * level / (1 << (2 * Math.Max(0, bits - 4))))),
            ];
            points = new Iq[Symbols * subcarriers];
            random.AddGaussian(Iq.AsFloats(points.AsSpan()), Scale * (1 << bits) / 2);
            snr =
            [
                .. Enumerable
                    .Range(0, subcarriers)
                    .Select(_ => (float)Decibels.ToPower(double.Lerp(lowestSnrDb, highestSnrDb, random.NextDouble()))),
            ];
            Runs =
            [
                new(1, null),
                new(
                    Symbols - 1,
                    new(pmf, 2 * subcarriers, Enumerable.Range(0, 2 * subcarriers).Where(d => d != Unshaped))
                ),
            ];
        }

        public PriorRun[] Runs { get; }

        public ReceivedSymbols Received => new(points, snr, Scale);

        public double[] Llrs(Func<IEnumerable<double>, double> combine) =>
            [
                .. from symbol in Enumerable.Range(0, Symbols)
                from bit in Enumerable.Range(0, bits)
                from dimension in Enumerable.Range(0, 2 * snr.Length)
                select combine(LogProbabilities(symbol, dimension, bit, '0'))
                    - combine(LogProbabilities(symbol, dimension, bit, '1')),
            ];

        private IEnumerable<double> LogProbabilities(int symbol, int dimension, int bit, char value)
        {
            Iq point = points[symbol * snr.Length + dimension / 2];
            double y = dimension % 2 == 0 ? point.I : point.Q;
            return StandardLabels
                .Of(bits)
                .Where(x => x.Label[bit] == value)
                .Select(x =>
                    -snr[dimension / 2] * Math.Pow(y - Scale * x.Point, 2)
                    + (symbol == 0 || dimension == Unshaped ? 0 : Math.Log(pmf[Math.Abs(x.Point) / 2]))
                );
        }
    }
}
