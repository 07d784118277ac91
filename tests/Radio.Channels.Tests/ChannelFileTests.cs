using System.Numerics;

namespace Radio.Channels.Tests;

public class ChannelFileTests
{
    private const double Spacing = 312_500;
    private const string Echo = "delay_ns,re,im\n0,2,0\n130,0,-1\n";

    private static readonly int[] Legacy = [.. Enumerable.Range(-26, 53).Where(k => k != 0)];
    private static readonly int[] Wider = [.. Enumerable.Range(-28, 57)];

    [Fact]
    public void GivenTapsHaveTheirOwnResponseAtUnitPower()
    {
        Iq[] gains = Response(ChannelFile.Parse(Echo, "echo.csv"), Wider, seed: 1);

        foreach ((int k, Iq gain) in Wider.Zip(gains))
        {
            Complex expected =
                (2 - Complex.ImaginaryOne * Complex.FromPolarCoordinates(1, -Math.Tau * k * Spacing * 130e-9))
                / Math.Sqrt(5);
            Assert.InRange((new Complex(gain.I, gain.Q) - expected).Magnitude, 0, 1e-5);
        }
    }

    [Fact]
    public void AProfileFromAFileFadesLikeTheSameProfileOfOurs()
    {
        DelayProfile ours = DelayProfile.All.Single(profile => profile.Name == "hiperlan2-d");
        IEnumerable<string> rows = ours.DelaysNs.Zip(ours.PowersDb, (delay, power) =>
            $"{delay + 40},{power},{(delay == 0 ? "10" : "")}"
        );
        FadingModel own = ChannelFile.Parse(
            string.Join('\n', rows.Reverse().Prepend("delay_ns,power_db,k_factor")),
            "d.csv"
        );

        Assert.Equal(Response(FadingModel.Parse("hiperlan2-d")!, Legacy, seed: 3), Response(own, Legacy, seed: 3));
    }

    [Fact]
    public void OneGivenPathIsFlatAndEveryDrawComesUp()
    {
        FadingModel model = ChannelFile.Parse("draw,delay_ns,re,im\n1,0,1,0\n2,0,7,0", "flat.csv");
        Iq[][] responses = [.. Enumerable.Range(0, 20).Select(seed => Response(model, Legacy, seed))];

        Assert.All(responses, response => Assert.Single(response.Distinct()));
        Assert.Equal([0.2f, 1.4f], responses.Select(response => MathF.Round(response[0].I, 4)).Distinct().Order());
    }

    [Theory]
    [InlineData("tgn-b")]
    [InlineData("hiperlan2-a")]
    [InlineData("hiperlan2-c")]
    public void ResponsesOnTheLegacySubcarriersAlsoGiveThoseOfAWiderLayout(string name)
    {
        FadingModel room = FadingModel.Parse(name)!;
        Iq[][] truths = [.. Enumerable.Range(0, 30).Select(seed => Response(room, Wider, seed))];
        Iq[][] measured = [.. Enumerable.Range(0, 30).Select(seed => Response(room, Legacy, seed))];
        double power = measured.Average(response => response.Average(gain => gain.Power));
        FadingModel replay = ChannelFile.Parse(
            ChannelFile.Write([.. Legacy.Select(k => k * Spacing)], measured),
            "room.csv"
        );

        for (int seed = 0; seed < 10; seed++)
        {
            // A common delay does not matter, so only the magnitudes are compared.
            Iq[] gains = Response(replay, Wider, seed);
            Assert.InRange(truths.Min(truth => truth.Zip(gains, Miss).Average()), 0, 1e-3);
        }

        Assert.Contains("up to 20.3 MHz", Assert.Throws<BadInputException>(() => replay.RequireWidth(40e6)).Message);

        double Miss(Iq truth, Iq gain) => Math.Pow(Math.Sqrt(truth.Power / power) - Math.Sqrt(gain.Power), 2);
    }

    [Theory]
    [InlineData("# radio-channel 1\nDelay (ns);Re;Im\n0;2,0;0\n\n130;0;\u22121,0\n;;\n")]
    [InlineData("My office\n\"delay_us\",\"real\",\"imag\",note\n0.13,0,-1,\"wall, north\"\n0,2,0,\n")]
    [InlineData("# delay_s re im\n0.0e+00  2 0\n1.3e-07 0 -1\n")]
    [InlineData("delay_ns\tre\tim\n0\t2\t0\n% the wall\n130\t-0\t-1")]
    public void TheSameNumbersSavedInAnotherWayAreTheSameChannel(string text)
    {
        Assert.Equal(ChannelFile.Parse(Echo, "a/echo.csv").Name, ChannelFile.Parse(text, "b/echo.csv").Name);
        Assert.NotEqual(
            ChannelFile.Parse(Echo.Replace("130", "131"), "echo.csv").Name,
            ChannelFile.Parse(text, "echo.csv").Name
        );
    }

    [Theory]
    [InlineData("0,0\n10,-3", "no header row")]
    [InlineData("delay_ns,power_db\n", "no rows")]
    [InlineData("# radio-channel 2\ndelay_ns,power_db\n0,0", "version 2")]
    [InlineData("delay_ns,power_db\n0,0\n10,x", "Line 3")]
    [InlineData("delay_ns,power_db\n0,NaN", "outside")]
    [InlineData("delay_ns,power_db\n0,-3,5", "more values")]
    [InlineData("delay_ns,power_db\n\"1,050\",0", "comma")]
    [InlineData("delay_ns,power_db\n1e6,0", "outside")]
    [InlineData("delay_ns,power_db,k_factor\n0,0\n10,0,3", "earliest")]
    [InlineData("delay_ns;power_db\n0;-3,5\n1.200;0", "thousands")]
    [InlineData("delay_ns,power_db\n#N/A,0\n10,0", "not a number")]
    [InlineData("delay_ns,re\n0,1", "re and im")]
    [InlineData("delay_ns,re,im\n0,0,0", "zero")]
    [InlineData("delay_ns,re,im\n0,1,0\n0,2,0", "repeats")]
    [InlineData("draw,subcarrier,re,im\n1,1,1,0\n2,2,1,0", "lacks")]
    [InlineData("subcarrier,re,im\n1,1,0\n2,1,0", "at least 8")]
    public void ABadFileIsRefusedWithItsCause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => ChannelFile.Parse(text, "bad.csv")).Message);

    [Fact]
    public void AChannelNamesAFileOnlyWhereFilesMayBeRead()
    {
        ChannelSettings settings = ChannelSettings.Parse("cfo=20k, file=echo.csv", Open);

        Assert.Matches("^file=echo.csv@[0-9a-f]{12},cfo=20000$", settings.ToString());
        Assert.Equal(settings.ToString(), ChannelSettings.Parse(settings.ToString(), Open).ToString());
        Assert.Throws<BadInputException>(() => ChannelSettings.Parse("file=echo.csv"));
        Assert.Throws<BadInputException>(() => ChannelSettings.Parse("file=echo.csv,doppler=5", Open));
        Assert.Throws<BadInputException>(() => ChannelSettings.Parse("rayleigh,file=echo.csv", Open));

        static FadingModel Open(string path) => ChannelFile.Parse(Echo, path);
    }

    private static Iq[] Response(FadingModel model, int[] subcarriers, int seed)
    {
        var random = new SeededRandom(seed);
        var gains = new Iq[subcarriers.Length];
        model.DrawFrequencyResponse(ref random, subcarriers, Spacing, gains);
        return gains;
    }
}
