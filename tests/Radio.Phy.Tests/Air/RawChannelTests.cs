using System.Numerics;

namespace Radio.Phy.Tests.Air;

public sealed class RawChannelTests
{
    private const int Delay = 6;
    private const float Echo = 0.03f;

    [Theory]
    [InlineData("legacy-6", 26)]
    [InlineData("ht20-mcs4", 28)]
    public void TheUnsmoothedResponseKeepsAnEchoThirtyDecibelsDown(string mode, int edge)
    {
        Iq[] frame =
        [
            .. new Iq[200],
            .. new Transmitter().Transmit(Mode.Parse(mode), Fcs.Append(new byte[26])),
            .. new Iq[200],
        ];
        List<ReceivedFrame> heard = [];
        var receiver = new Receiver(new() { MeasureDetail = true, RawChannel = true }, heard.Add);
        var random = new SeededRandom(1);
        for (int sent = 0; sent < 100; sent++)
        {
            Iq[] samples = [.. frame.Select((sample, n) => sample + frame[Math.Max(n - Delay, 0)] * Echo)];
            random.AddGaussian(Iq.AsFloats(samples.AsSpan()), 0.07f);
            receiver.Push(samples);
        }

        // A least-squares fit of two paths: the part of the echo's pattern that the direct path cannot explain.
        Complex[] path =
        [
            .. Enumerable
                .Range(-edge, 2 * edge + 1)
                .Where(subcarrier => subcarrier != 0)
                .Select(subcarrier => Complex.FromPolarCoordinates(1, -Math.Tau * subcarrier * Delay / 64)),
        ];
        Complex[] pattern = [.. path.Select(gain => gain - Mean(path))];
        Complex echo = Mean(
            heard.Select(one =>
            {
                Complex[] gains = [.. one.ChannelResponse.ToArray().Select(gain => new Complex(gain.I, gain.Q))];
                return Mean(gains.Zip(pattern, (gain, part) => gain * Complex.Conjugate(part))) / Mean(gains);
            })
        );
        Assert.Equal(100, heard.Count);
        Assert.Equal(Echo, echo.Magnitude / pattern.Average(part => part.Magnitude * part.Magnitude), 0.004);
    }

    private static Complex Mean(IEnumerable<Complex> values)
    {
        Complex[] all = [.. values];
        return all.Aggregate(Complex.Add) / all.Length;
    }
}
