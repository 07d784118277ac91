namespace Radio.Channels.Tests;

public class ChannelSettingsTests
{
    [Theory]
    [InlineData("awgn", "awgn")]
    [InlineData("CFO = 20 kHz,", "awgn,cfo=20000")]
    [InlineData(
        "HiperLAN2_D, bits=8, sfo=-40 ppm, DC=0 dB, phase_noise=1e2",
        "hiperlan2-d,sfo=-40,phase-noise=100,dc=0,bits=8"
    )]
    public void TextHasOneCanonicalFormThatParsesBack(string typed, string canonical)
    {
        Assert.Equal(canonical, ChannelSettings.Parse(typed).ToString());
        Assert.Equal(ChannelSettings.Parse(typed), ChannelSettings.Parse(canonical));
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("awgn,cof=1", "'cfo'")]
    [InlineData("awgn,cfo", "key=value")]
    [InlineData("cfo=1,cfo=2", "twice")]
    [InlineData("doppler=10", "fading model")]
    [InlineData("headroom=10", "needs bits")]
    [InlineData("bits=7.5", "whole")]
    public void MistakesAreNamed(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => ChannelSettings.Parse(text)).Message);

    [Theory]
    [InlineData("cfo", -5e6, 5e6)]
    [InlineData("sfo", -1000, 1000)]
    [InlineData("doppler", 0, 10e3)]
    [InlineData("phase-noise", 0, 1e6)]
    [InlineData("amplifier", -10, 40)]
    [InlineData("iq-gain", -10, 10)]
    [InlineData("iq-phase", -45, 45)]
    [InlineData("dc", -100, 40)]
    [InlineData("bits", 1, 16)]
    [InlineData("bits=8,headroom", 0, 60)]
    public void EachImpairmentWorksAtItsLimitsAndIsRefusedPastThem(string key, double min, double max)
    {
        foreach ((double limit, double past) in new[] { (min, min - 1), (max, max + 1) })
        {
            Assert.InRange(
                Signals.Power(Signals.Channel($"hiperlan2-e,{key}={limit}").Pass(Signals.Noise(3000, 1))),
                1e-3,
                1e6
            );
            Assert.Contains(
                "outside the range",
                Assert.Throws<BadInputException>(() => ChannelSettings.Parse($"hiperlan2-e,{key}={past}")).Message
            );
        }
    }

    [Fact]
    public void RandomTextIsParsedOrRefusedAsBadInput()
    {
        string[] pieces =
        [
            "awgn",
            "rician",
            ",",
            ",",
            "=",
            "=",
            "cfo",
            "bits",
            "dc",
            "8",
            "-",
            "1e999",
            "k",
            " ",
            "\0",
            "NaN",
            "/",
        ];
        var random = new SeededRandom(4);
        int parsed = 0;
        for (int trial = 0; trial < 3000; trial++)
        {
            string text = string.Concat(
                Enumerable.Range(0, 1 + random.Next(5)).Select(_ => pieces[random.Next(pieces.Length)])
            );
            Exception? error = Record.Exception(() => ChannelSettings.Parse(text));
            Assert.True(error is null or BadInputException, text);
            parsed += error is null ? 1 : 0;
        }

        Assert.InRange(parsed, 10, 2990);
    }
}
