using Radio.Channels;
using Radio.Pas;
using Radio.Phy;
using Radio.Simulation.Advice;

namespace Radio.Simulation.Tests;

public class AdviceTests
{
    // These channels have no part in the calibration. A failure after a change to a decoder asks for a new one.
    [Theory]
    [InlineData("pas,qam=256,code=ldpc,code-length=1944,code-rate=2/3,shaped-bits=2", "hiperlan2-a", 0.25)]
    [InlineData("pas,qam=1024,code=ldpc,code-rate=3/4,shaper=none", "hiperlan2-d", 0.25)]
    [InlineData("pas,qam=2,code=ldpc,code-rate=1/2,shaper=none", "hiperlan2-d", 0.25)]
    [InlineData("pas", "hiperlan2-a", 0.4)]
    public void TheForecastIsNearWhatTheDecodersDo(string text, string channel, double toleranceDb)
    {
        const int Frames = 5000;
        const int Payload = 400;
        Mode mode = Mode.Parse(text);
        var draws = new ChannelDraws(FadingModel.Parse(channel), mode.Layout.Tones, Frames, seed: 5);
        var frame = new RadioFrame(mode, Payload, exact: false);
        var receiver = new IdealReceiver(NoiseSource.Ziggurat);
        var points = new Iq[frame.Points];
        bool IsLost(int draw, double snrDb)
        {
            var random = new SeededRandom(1, draw);
            frame.Send(ref random, points);
            return !receiver.Delivers(frame, points, draws.Response(draw), (float)Decibels.ToPower(snrDb), ref random);
        }

        int Lost(double snrDb) => Enumerable.Range(0, Frames).Count(draw => IsLost(draw, snrDb));

        double forecastDb = new FrameForecast(mode, Payload).SnrDbFor(draws, 0.3);

        Assert.InRange(0.3 * Frames, Lost(forecastDb + toleranceDb), Lost(forecastDb - toleranceDb));
    }

    [Fact]
    public void MultipathCallsForALowerCodeRateThanWhiteNoise()
    {
        Mode Best(string channel) =>
            ModeRanking
                .For(Mode.Parse("pas,code=ldpc").Spec, FadingModel.Parse(channel), 1500, 0.01)
                .BestShaped(new Fraction(9, 4))!
                .Mode;

        Assert.True(Best("hiperlan2-a").CodeRate < Best("awgn").CodeRate);
    }

    [Fact]
    public void AChannelThatNoModeSurvivesGivesNone()
    {
        Iq[] halfDead = [.. Enumerable.Range(0, 48).Select(tone => new Iq(tone % 2, 0))];
        var ranking = new ModeRanking(Mode.Parse("pas,code=ldpc").Spec, new([halfDead]), 1500, 0.01);

        Assert.Null(ranking.BestShaped(new Fraction(4, 1)));
    }
}
