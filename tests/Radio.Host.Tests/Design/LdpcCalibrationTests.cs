using Radio.Coding;
using Radio.Host.Design;
using Radio.Host.Paper;
using Radio.Host.Tests.Paper;
using Radio.Pas.Design;
using Xunit.Abstractions;

namespace Radio.Host.Tests.Design;

/// <summary>
/// Generates the table in <see cref="LdpcForecast.Tolerated"/> by seeded simulation, prints it, and holds the table to it:
/// <c>dotnet test tests/Radio.Host.Tests --filter LdpcCalibration --logger "console;verbosity=detailed"</c>.
/// </summary>
public class LdpcCalibrationTests(ITestOutputHelper output)
{
    private const int ErrorsAtEachPoint = 100;

    // Equivocation falls by about 0.05 bit in a dB here, so this is 0.06 dB: what two runs differ by in chance.
    private const double Tolerance = 0.003;

    private static readonly int[] Asks = [4, 8, 16];

    public static TheoryData<CodeRate> Rates => [.. Enum.GetValues<CodeRate>()];

    [Theory]
    [MemberData(nameof(Rates))]
    [Trait("Category", "Long")]
    public void TheTableIsWhatSimulationGives(CodeRate rate)
    {
        (double AtHalf, double AtTarget)[] measured = [.. Asks.Select(ask => Measure(ask, rate))];
        double atHalf = measured.Average(one => one.AtHalf);
        double atTarget = measured.Average(one => one.AtTarget);
        output.WriteLine($"CodeRate.{rate} => ({atHalf:G3}, {atTarget:G3}),");

        Assert.Equal(atHalf, LdpcForecast.Tolerated(rate).AtHalf, Tolerance);
        Assert.Equal(atTarget, LdpcForecast.Tolerated(rate).AtTarget, Tolerance);
    }

    private static (double AtHalf, double AtTarget) Measure(int ask, CodeRate rate)
    {
        PaperCurve curve = PaperCurves.Uniform(ask, rate.Text());
        BitMetricRate link = LdpcForecast.Link(curve.Mode, DesignChannel.Awgn);

        // Frames are cheap where half of them fail, and the curve is flatter there.
        return (EquivocationAt(0.5, 20 * ErrorsAtEachPoint), EquivocationAt(LdpcForecast.ErrorRate, ErrorsAtEachPoint));

        double EquivocationAt(double errorRate, int errors) =>
            link.Equivocation(Crossings.SnrDb(curve, errorRate, errors)) / link.LabelBits;
    }
}
