using System.Numerics;
using Radio.Streaming;

namespace Radio.Soapy.Tests;

/// <summary>The virtual radio's fading, sounded with impulses and held against the textbook figures.</summary>
public sealed class FadingTests
{
    private const double SampleRate = 20e6;
    private const int Spacing = 20;
    private const float Height = 0.25f;

    [SkippableFact]
    public void TheTapsHaveUnitPowerTheDelaySpreadAndClarkesCorrelation()
    {
        const double Doppler = 1000;
        Complex[][] responses = Sound($"fading=100,doppler={Doppler}", impulses: 100_000);
        double[] powers =
        [
            .. Enumerable.Range(0, Spacing).Select(tap => responses.Average(taps => Math.Pow(taps[tap].Magnitude, 2))),
        ];
        double Moment(int order) => powers.Select((power, tap) => power * Math.Pow(tap, order)).Sum() / powers.Sum();
        double Correlation(double radians)
        {
            int lag = (int)(radians / (Math.Tau * Doppler) * SampleRate / Spacing);
            return responses.Zip(responses.Skip(lag), Product).Average() / powers.Sum();
        }

        Assert.InRange(powers.Sum(), 0.85, 1.15);
        Assert.InRange(Math.Sqrt(Moment(2) - Moment(1) * Moment(1)) / SampleRate, 90e-9, 110e-9);

        // The Bessel function J0 at 1, at its first zero and at its first minimum.
        Assert.Equal(0.765, Correlation(1), 0.06);
        Assert.Equal(0, Correlation(2.405), 0.1);
        Assert.Equal(-0.403, Correlation(3.832), 0.1);
    }

    [SkippableFact]
    public void TheSeedDecidesTheChannelAndAPeriodRepeatsIt()
    {
        Complex[] Still(int seed) => Sound($"fading=100,seed={seed}", impulses: 1)[0];
        Assert.Equal(Still(5), Still(5));
        Assert.NotEqual(Still(5), Still(6));

        // An impulse comes every microsecond.
        Complex[][] moving = Sound("fading=100,doppler=1000,period=0.01", impulses: 10_001);
        Assert.InRange(Distance(moving[0], moving[10_000]), 0, 0.005);
        Assert.InRange(Distance(moving[0], moving[5_000]), 0.2, 5);
    }

    private static double Product(Complex[] a, Complex[] b) =>
        a.Zip(b, (x, y) => (x * Complex.Conjugate(y)).Real).Sum();

    private static double Distance(Complex[] a, Complex[] b) => a.Zip(b, (x, y) => (x - y).Magnitude).Max();

    private static Complex[][] Sound(string options, int impulses)
    {
        using var bench = new Bench();
        ISampleSource receiver = bench.Receiver(options);
        SoapyTransmitter transmitter = bench.Keep(bench.Open().OpenTransmitter());
        var train = new Iq[(impulses + 1) * Spacing];
        for (int n = 0; n < train.Length; n += Spacing)
        {
            train[n] = new(Height, 0);
        }

        Task sending = Eventually.InBackground(() =>
            transmitter.Write(train, endOfBurst: true, CancellationToken.None)
        );
        Iq[] heard = Bench.Hear(receiver, impulses * Spacing, amplitude: 1e-5f);
        Bench.ReadUntil(receiver, () => sending.IsCompleted);
        return [.. heard.Select(sample => new Complex(sample.I, sample.Q) / Height).Chunk(Spacing)];
    }
}
