using Radio.Adaptation;
using Radio.Phy;
using Radio.Phy.Formats;

namespace Radio.Simulation.Tests.Goodput;

public class LinkControllerTests
{
    private const int Bytes = 4000;

    // Notches 20 dB deep.
    private static readonly double[] Selective =
    [
        .. Enumerable.Range(0, 52).Select(tone => 14 + 10 * Math.Cos(tone / 4.0)),
    ];

    private double time;

    [Fact]
    public void WithoutFeedbackItSendsTheMostRobustModeThatHoldsTheFrame()
    {
        Assert.Equal("adaptive", Controller(AdaptiveArm.ShapedLoaded).Choose(Bytes, 0).Mode.ToString());

        Mode longest = new LinkController(AdaptiveArm.Standard, LegacyLayout.Instance, 1944)
            .Choose(Mode.MaxPsduLength, 0)
            .Mode;
        Assert.Equal("adaptive,layout=legacy,qam=4", longest.ToString());
    }

    [Fact]
    public void TheStandardArmClimbsThroughEveryMcsAndNothingElse()
    {
        IEnumerable<(int, Coding.CodeRate)> chosen = Enumerable
            .Range(0, 80)
            .Select(step => Settle(Controller(AdaptiveArm.Standard), Flat(step / 2.0 - 2)).Mode)
            .Select(mode => (mode.BitsPerSubcarrier, mode.CodeRate));

        Assert.Equal(AdaptiveArm.Standard.Pairs, chosen.Distinct());
    }

    [Theory]
    [InlineData(12)]
    [InlineData(19.5)]
    [InlineData(27)]
    public void AShapedRateFillsWholeSymbols(double snrDb)
    {
        Mode mode = Settle(Controller(AdaptiveArm.Shaped), Flat(snrDb)).Mode;
        LoadSpec load = mode.Spec.Load!;
        Mode slower = Mode.Of(mode.Spec with { Load = load with { BlockBits = load.BlockBits - 1 } });

        Assert.True(slower.Airtime(Bytes) > mode.Airtime(Bytes));
        Assert.True(mode.Airtime(Bytes) < Settle(Controller(AdaptiveArm.Uniform), Flat(snrDb)).Mode.Airtime(Bytes));
    }

    [Fact]
    public void AMapIsUsedOnlyWhileTheReceiverConfirmsIt()
    {
        LinkController controller = Controller(AdaptiveArm.ShapedLoaded);
        Exchange(controller, Selective, knownMap: null);
        LoadSpec unheard = Exchange(controller, Selective, knownMap: null).Mode.Spec.Load!;
        LoadSpec again = Exchange(controller, Selective, unheard.Announced!.Id).Mode.Spec.Load!;
        LoadSpec loaded = Exchange(controller, Selective, knownMap: null).Mode.Spec.Load!;
        LoadSpec afterRestart = Exchange(controller, Selective, knownMap: null).Mode.Spec.Load!;

        Assert.Equal((null, null, unheard.Announced, null), (unheard.Map, again.Map, loaded.Map, afterRestart.Map));
        Assert.Equal(
            (unheard.Announced, null, unheard.Announced),
            (again.Announced, loaded.Announced, afterRestart.Announced)
        );
    }

    [Fact]
    public void TheWeakestSubcarriersStayEmptyAndAFlatChannelNeedsNoMap()
    {
        double[] notched = [.. Selective.Select(snrDb => snrDb < 6 ? -8 : snrDb)];
        Mode mode = Settle(Controller(AdaptiveArm.ShapedLoaded), notched).Mode;

        Assert.Equal(notched.Select(snrDb => snrDb < 0), mode.Load.Tones.ToArray().Select(kind => kind.Bits == 0));
        Assert.True(
            Settle(Controller(AdaptiveArm.ShapedLoaded), Flat(20)).Mode.Spec.Load is { Map: null, Announced: null }
        );
    }

    [Fact]
    public void WhenFeedbackStopsTheRateFallsToTheMostRobustAndOneReportRestoresIt()
    {
        LinkController controller = Controller(AdaptiveArm.ShapedLoaded);
        double steady = Settle(controller, Selective).Mode.DataRate;
        var rates = new List<double>();
        for (int frame = 0; frame < 8; frame++)
        {
            controller.Missed();
            rates.Add(controller.Choose(Bytes, time += 0.005).Mode.DataRate);
        }

        Assert.InRange(rates[0], 0.95 * steady, steady * 1.01);
        Assert.InRange(rates[5], 0, 0.7 * steady);
        Assert.Equal(controller.Robust.DataRate, rates[^1]);
        Assert.InRange(Settle(controller, Selective).Mode.DataRate, 0.95 * steady, 1.05 * steady);
    }

    [Fact]
    public void LossesTeachItAReceiverThatIsWorseThanItReports()
    {
        LinkController controller = Controller(AdaptiveArm.Shaped);
        double bearable = Settle(Controller(AdaptiveArm.Shaped), Flat(17)).Mode.DataRate;
        double[] goodputs = new double[300];
        for (int frame = 0; frame < goodputs.Length; frame++)
        {
            Choice choice = controller.Choose(Bytes, time += 0.005);
            bool delivered = choice.Mode.DataRate <= bearable;
            controller.Observe(choice, Report(Flat(20), null));
            controller.Learn(choice, delivered);
            goodputs[frame] = delivered ? choice.Mode.DataRate : 0;
        }

        Assert.InRange(goodputs[50..].Average(), 0.88 * bearable, bearable);
    }

    [Fact]
    public void AnyReportsLeaveItChoosingFramesThatCanBeSent()
    {
        var random = new SeededRandom(16);
        LinkController controller = Controller(AdaptiveArm.ShapedLoaded);
        int? announced = null;
        for (int frame = 0; frame < 1500; frame++)
        {
            int length = 1 + random.Next(Mode.MaxPsduLength);
            Choice choice = controller.Choose(length, time += Math.Pow(10, random.Next(9) - 6));
            Assert.InRange(choice.Mode.Airtime(length).TotalMilliseconds, 0.04, 5.5);
            Assert.InRange(choice.Chance, 0, 1);

            byte[] bytes = new byte[ChannelReport.LengthFor(52)];
            random.Fill(bytes);
            Array.Fill(bytes, (byte)(255 * random.Next(2)), 3, random.Next(3) == 0 ? 52 : 0);
            announced = choice.Mode.Spec.Load!.Announced?.Id ?? announced;
            controller.Observe(choice, ChannelReport.Read(bytes, 52)! with { KnownMap = announced });
            controller.Learn(choice, random.Next(4) > 0);
        }
    }

    [Fact]
    public void AReportKeepsItsValuesAndHasOneLength()
    {
        ChannelReport report = Report(Selective, 0xBEEF);
        byte[] bytes = new byte[report.Length];
        report.Write(bytes);
        ChannelReport read = ChannelReport.Read(bytes, 52)!;

        Assert.Equal(0xBEEF, read.KnownMap);
        Assert.All(Enumerable.Range(0, 52), tone => Assert.Equal(Selective[tone], read.SnrDb(tone), 0.126));
        Assert.Null(ChannelReport.Read(bytes, 48));
    }

    private static LinkController Controller(AdaptiveArm arm) => new(arm, HtLayout.Ht20, 1944);

    private static double[] Flat(double snrDb) => [.. Enumerable.Repeat(snrDb, 52)];

    private static ChannelReport Report(double[] snrDb, int? knownMap) =>
        new([.. snrDb.Select(each => ChannelReport.LevelOf(Decibels.ToPower(each)))], knownMap);

    private Choice Settle(LinkController controller, double[] snrDb)
    {
        int? known = null;
        for (int frame = 0; frame < 10; frame++)
        {
            Choice choice = controller.Choose(Bytes, time += 0.005);
            known = choice.Mode.Spec.Load!.Announced?.Id ?? known;
            controller.Observe(choice, Report(snrDb, known));
        }

        return Exchange(controller, snrDb, known);
    }

    private Choice Exchange(LinkController controller, double[] snrDb, int? knownMap)
    {
        Choice choice = controller.Choose(Bytes, time += 0.005);
        controller.Observe(choice, Report(snrDb, knownMap));
        return choice;
    }
}
