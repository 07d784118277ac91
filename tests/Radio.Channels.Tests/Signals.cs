namespace Radio.Channels.Tests;

internal static class Signals
{
    public const double SampleRate = 20e6;

    public static Iq[] Noise(int length, long seed)
    {
        var samples = new Iq[length];
        new SeededRandom(seed).AddGaussian(Iq.AsFloats(samples.AsSpan()), MathF.Sqrt(0.5f));
        return samples;
    }

    public static Iq[] Tone(int length, double hertz) =>
        [.. Enumerable.Range(0, length).Select(n => Iq.Rotation(Math.Tau * hertz * n / SampleRate))];

    public static double Power(IEnumerable<Iq> samples) => samples.Average(sample => (double)sample.Power);

    /// <summary>The mean of a times the conjugate of b.</summary>
    public static Iq Correlate(IEnumerable<Iq> a, IEnumerable<Iq> b)
    {
        Iq[] products = [.. a.Zip(b, (x, y) => x * y.Conjugate)];
        return new(
            (float)products.Average(product => (double)product.I),
            (float)products.Average(product => (double)product.Q)
        );
    }

    public static BuiltInChannel Channel(string settings) => new(ChannelSettings.Parse(settings), SampleRate, seed: 1);

    public static Iq[] Pass(this BuiltInChannel channel, Iq[] input)
    {
        var output = new Iq[BuiltInChannel.MaxOutputLength(input.Length)];
        return output[..channel.Process(input, output)];
    }
}
