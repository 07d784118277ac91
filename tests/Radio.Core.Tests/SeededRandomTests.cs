namespace Radio.Core.Tests;

public class SeededRandomTests
{
    [Fact]
    public void GaussianNoiseHasTheRightVarianceAndTails()
    {
        float[] values = new float[8_000_000];
        new SeededRandom(1).AddGaussian(values, 2);

        Assert.InRange(values.Average(x => (double)x), -0.003, 0.003);
        Assert.InRange(values.Average(x => (double)x * x), 3.992, 4.008);
        foreach (
            (double sigmas, double tail) in new[] { (1, 0.317311), (2, 0.0455003), (3, 0.0026998), (4.0, 6.33425e-5) }
        )
        {
            double expected = tail * values.Length;
            Assert.InRange(
                values.Count(x => Math.Abs(x) > 2 * sigmas),
                expected - 4 * Math.Sqrt(expected),
                expected + 4 * Math.Sqrt(expected)
            );
        }
    }

    [Fact]
    public void EachSeedFrameAndStreamHasItsOwnSequence()
    {
        var firstDraws =
            from seed in Enumerable.Range(0, 10)
            from frame in Enumerable.Range(0, 10)
            from stream in Enumerable.Range(0, 10)
            select new SeededRandom(seed, frame, stream).NextUInt64();

        Assert.Equal(1000, firstDraws.Distinct().Count());
    }
}
