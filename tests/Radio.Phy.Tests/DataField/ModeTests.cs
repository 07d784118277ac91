using System.Text.RegularExpressions;
using Radio.Coding;
using Radio.Phy.Formats;

namespace Radio.Phy.Tests;

public partial class ModeTests
{
    private const string HeWarmUp = "he20-mcs7,ltf=1 he20-mcs7,code=ldpc he20-mcs7,code=ldpc,ltf=4";

    [Theory]
    [InlineData(" Legacy-54 ", "legacy-54")]
    [InlineData("HT20_MCS3, GI=Short, code = LDPC,", "ht20-mcs3,code=ldpc,gi=short")]
    [InlineData("ht40-mcs7,code=bcc,gi=long,shaper=none", "ht40-mcs7")]
    [InlineData("pas,code-rate=5/6,shaper=ess,rate=9/4,n=96,qam=64,layout=legacy", "pas")]
    [InlineData("pas,shaper=none,rate=2.25,code_rate=3/4", "pas,code-rate=3/4,shaper=none")]
    [InlineData("pas,qam=256,rate=2.6667", "pas,qam=256,rate=8/3")]
    [InlineData(
        "pas,qam=256,code=ldpc,code-length=648,layout=ht40,rate=3,n=162",
        "pas,layout=ht40,qam=256,code=ldpc,rate=3"
    )]
    [InlineData("pas,composition=37:30:19:10,n=96", "pas,shaper=ccdm,composition=37:30:19:10")]
    [InlineData("legacy-54,rate=2.0", "legacy-54,shaper=ess,rate=2")]
    public void ModesAreWrittenInTheirShortestForm(string typed, string canonical)
    {
        Assert.Equal(canonical, Mode.Parse(typed).ToString());
        Assert.Equal(Mode.Parse(canonical), Mode.Parse(typed));
    }

    [Fact]
    public void EveryModeParsesBackFromItsText() =>
        Assert.All(
            [.. AllModes.Standard, .. AllModes.UniformPas, .. AllModes.ShapedPas, .. AllModes.Compatible],
            (Mode mode) => Assert.Equal(mode.Spec, Mode.Parse(mode.ToString()).Spec)
        );

    [Theory]
    [InlineData("pas", 96, 168)]
    [InlineData("pas,rate=2.3", 96, 173)]
    [InlineData("pas,qam=256,code=ldpc,layout=ht40,rate=8/3", 162, 378)]
    [InlineData("pas,code=ldpc,code-length=1296,code-rate=2/3,layout=ht40,rate=4/3", 216, 288)]
    [InlineData("legacy-54,shaper=ess,rate=2", 96, 168)]
    public void ABlockCarriesTheFewestBitsThatReachTheRate(string text, int length, int bits) =>
        Assert.Equal((length, bits), (Mode.Parse(text).Scheme.Shaper!.Length, Mode.Parse(text).Scheme.Shaper!.Bits));

    [Theory]
    [InlineData("pas,code-rate=1/2", "at least 2/3", "pas,code-rate=3/4")]
    [InlineData("pas,rate=2.501", "at most 2.5", "pas,qam=256,rate=2.501")]
    [InlineData("pas,rate=0.5", "more than 0.5", "pas,rate=0.75")]
    [InlineData("pas,qam=16", "at most 5/3", "pas,qam=16,rate=1.5")]
    [InlineData("pas,shaper=none,rate=2.25", "rate is 2.5", "pas,code-rate=3/4,shaper=none")]
    [InlineData("pas,shaper=none,n=96", "need a shaper", "pas,shaper=none")]
    [InlineData("pas,layout=ht20,qam=256", "no whole number", "pas,layout=ht20,qam=256,code-rate=3/4")]
    [InlineData("pas,code-length=1296", "code=ldpc", "pas,code=ldpc,code-length=1296")]
    [InlineData("pas,shaper=ccdm,mantissa=12", "no mantissa", "pas,shaper=ccdm")]
    [InlineData("pas,shaper=ccdm,rate=2.5", "carries 0 to", "pas,shaper=ccdm")]
    [InlineData("pas,composition=60:20:10:6", "composition carries", "pas,shaper=ccdm")]
    [InlineData("pas,n=1024", "limit", "pas,n=1024,mantissa=16")]
    [InlineData("ht40-mcs5,shaper=ess,rate=1.75", "ht40-mcs5, some amplitude bits", "ht20-mcs5,shaper=ess,rate=1.75")]
    [InlineData("ht20-mcs7,code=ldpc,shaper=ess,rate=2", "convolutional", "ht20-mcs7,shaper=ess,rate=2")]
    [InlineData("legacy-12,shaper=ess,rate=0.75", "no amplitudes", "legacy-24,shaper=ess,rate=0.75")]
    [InlineData("legacy-54,shaper=ess", "needs a rate", "legacy-54,shaper=ess,rate=2")]
    public void AnImpossibleModeIsRefusedWithItsCauseAndModesThatExist(string text, string cause, string nearest)
    {
        string message = Assert.Throws<BadInputException>(() => Mode.Parse(text)).Message;
        string[] offered =
        [
            .. Quoted()
                .Matches(message[message.IndexOf("Nearest:", StringComparison.Ordinal)..])
                .Select(match => match.Groups[1].Value),
        ];
        Assert.Contains(cause, message);
        Assert.Contains(nearest, offered);
        Assert.All(offered, other => Assert.Equal(other, Mode.Parse(other).ToString()));
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("legacy-55", "'legacy-54'")]
    [InlineData("pas,shapper=ess", "'shaper'")]
    [InlineData("pas,shaper=esss", "shaper=ess")]
    [InlineData("pas,qam=512", "16, 64, 256, 1024, 4096")]
    [InlineData("legacy-6,gi=short", "no key 'gi'")]
    [InlineData("pas,rate=2,25", "Decimals take a point")]
    [InlineData("pas,rate=2,rate=2", "twice")]
    [InlineData("pas,rate=1/0", "no rate")]
    [InlineData("pas,rate=2.0004", "at most 1024")]
    [InlineData("pas,n=1025,mantissa=12", "1 to 1024")]
    [InlineData("pas,mantissa=33", "2 to 32")]
    public void AMistypedModeNamesTheMistake(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Mode.Parse(text)).Message);

    // The standard's rates (802.11-2020, Tables 17-4, 19-27 and 19-31), and its TXTIME formulas for 1500 bytes.
    [Theory]
    [InlineData("legacy-6", 6, "BPSK", CodeRate.Half, 2024)]
    [InlineData("legacy-18", 18, "QPSK", CodeRate.ThreeQuarters, 688)]
    [InlineData("legacy-54", 54, "64-QAM", CodeRate.ThreeQuarters, 244)]
    [InlineData("ht20-mcs3", 26, "16-QAM", CodeRate.Half, 500)]
    [InlineData("ht40-mcs7,gi=short", 150, "64-QAM", CodeRate.FiveSixths, 118.8)]
    [InlineData("pas", 54, "64-QAM", CodeRate.FiveSixths, 260)]
    [InlineData("pas,qam=256,rate=3", 72, "256-QAM", CodeRate.FiveSixths, 204)]
    public void AModeTellsItsRateModulationAndAirtime(
        string text,
        double mbps,
        string modulation,
        CodeRate codeRate,
        double microseconds
    )
    {
        Mode mode = Mode.Parse(text);

        Assert.Equal((mbps * 1e6, modulation, codeRate), (mode.DataRate, mode.Modulation, mode.CodeRate));
        Assert.Equal(microseconds, mode.Airtime(1500).TotalMicroseconds, 1e-6);
        Assert.Throws<BadInputException>(() => mode.Airtime(Mode.MaxPsduLength + 1));
    }

    [Theory]
    [InlineData(5e6, "legacy-6", "legacy-54 ht20-mcs7,code=ldpc pas pas,code=ldpc")]
    [InlineData(
        20e6,
        "legacy-6",
        $"legacy-54 ht20-mcs7,code=ldpc vht20-mcs7 vht20-mcs7,code=ldpc {HeWarmUp} pas pas,code=ldpc"
    )]
    [InlineData(
        40e6,
        "ht40-mcs0",
        $"legacy-54 ht40-mcs7,code=ldpc vht40-mcs7 vht40-mcs7,code=ldpc {HeWarmUp} pas,layout=ht40 pas,layout=ht40,code=ldpc"
    )]
    [InlineData(
        80e6,
        "vht80-mcs0",
        $"legacy-54 vht80-mcs7 vht80-mcs7,code=ldpc {HeWarmUp} pas,layout=vht80 pas,layout=vht80,code=ldpc"
    )]
    public void TheFormatsNameTheModesThatALinkNeeds(double width, string mostRobust, string warmUp)
    {
        Assert.Equal(mostRobust, FrameFormats.MostRobustMode(width).ToString());
        Assert.Equal(warmUp, string.Join(' ', FrameFormats.WarmUpModes(width)));
    }

    [Fact]
    public void TheTextHasALimit()
    {
        Assert.Equal("pas", Mode.Parse("pas".PadRight(ModeText.MaxLength)).ToString());
        Assert.Throws<BadInputException>(() => Mode.Parse("pas".PadRight(ModeText.MaxLength + 1)));
    }

    [Fact]
    public void AnyTextIsAModeOrARefusal()
    {
        string[] bases = ["pas", "pas", "legacy-54", "legacy-6", "ht40-mcs5", "ht20-mcs7"];
        string[] settings =
        [
            "qam=16",
            "qam=256",
            "code=ldpc",
            "code-rate=1/2",
            "code-rate=2/3",
            "code-length=1944",
            "layout=ht20",
            "gi=short",
            "shaper=none",
            "shaper=ccdm",
            "shaper=oess",
            "rate=1",
            "rate=8/3",
            "rate=99.999",
            "rate=1e-9",
            "rate=-1",
            "rate=0/0",
            "n=1",
            "n=1024",
            "mantissa=2",
            "composition=0:0:0:0",
            "composition=1024:1024",
            "composition=9:5:3:1",
            "=",
            "n=",
        ];
        var random = new SeededRandom(1);
        int parsed = 0;
        for (int i = 0; i < 1500; i++)
        {
            string text = string.Join(
                ',',
                [
                    bases[random.Next(bases.Length)],
                    .. Enumerable.Range(0, 1 + random.Next(3)).Select(_ => settings[random.Next(settings.Length)]),
                ]
            );
            text = i % 5 == 0 ? text.Remove(random.Next(text.Length), 1) : text;
            Mode? mode = null;
            Exception? error = Record.Exception(() => mode = Mode.Parse(text));
            Assert.True(error is null or BadInputException, $"{text}: {error}");
            Assert.Equal(mode, mode is null ? null : Mode.Parse(mode.ToString()));
            parsed += mode is null ? 0 : 1;
        }

        Assert.InRange(parsed, 50, 1450);
    }

    [GeneratedRegex("'([^']+)'")]
    private static partial Regex Quoted();
}
