using System.Numerics;
using Radio.Phy;

namespace Radio.Link;

/// <summary>Other settings of the receiver under which a recording might give frames, the likeliest first.</summary>
internal static class ChannelGuesses
{
    // No channel is then more than 500 kHz from a guess, and the search takes carrier offsets up to 625 kHz.
    private const double OffsetStep = 1e6;
    private const int MostOffsets = 96;

    // 5 and 10 MS/s are missing because a narrow channel sampled at its own width decodes at any of the three rates.
    private static readonly double[] UsualRates = [20e6, 40e6, 25e6, 30.72e6, 50e6, 61.44e6, 80e6, 100e6];
    private static readonly double[] NarrowWidths = [10e6, 5e6];

    /// <summary>As given, with the default width, and as 802.11p.</summary>
    public static IEnumerable<ReceiverOptions> Widths(ReceiverOptions given) =>
        Possible([
            given,
            given with
            {
                Bandwidth = null,
            },
            .. NarrowWidths.Select(width => given with { Bandwidth = width }),
        ]);

    public static IEnumerable<ReceiverOptions> Rates(ReceiverOptions given) =>
        Possible(
            UsualRates
                .Where(rate => rate != given.SampleRate)
                .Select(rate => given with { SampleRate = rate, Bandwidth = null })
        );

    /// <summary>Channels all over the band, outwards from the middle of the energy.</summary>
    public static IEnumerable<ReceiverOptions> Offsets(ReceiverOptions given, Iq[] samples)
    {
        double centre = CentreOfEnergy(samples) * given.SampleRate;
        int steps = (int)(given.SampleRate / 2 / OffsetStep);
        IEnumerable<ReceiverOptions> guesses = Enumerable
            .Range(-steps, 2 * steps + 1)
            .Select(step => step * OffsetStep)
            .Where(offset => offset != given.Offset)
            .OrderBy(offset => Math.Abs(offset - centre))
            .Select(offset => given with { Offset = offset, AllChannels = false });
        return Possible(guesses).Take(MostOffsets);
    }

    /// <summary>A channel at the middle of the energy, for each other rate. Trying every offset would take too long.</summary>
    public static IEnumerable<ReceiverOptions> RatesWithOffsets(ReceiverOptions given, Iq[] samples)
    {
        double centre = CentreOfEnergy(samples);
        return Possible(
            Rates(given with { Offset = 0, AllChannels = false })
                .Select(other =>
                    other with
                    {
                        Offset = Math.Round(centre * other.SampleRate / OffsetStep) * OffsetStep,
                    }
                )
                .Where(other => other.Offset != given.Offset)
        );
    }

    public static bool Fits(ReceiverOptions guess)
    {
        try
        {
            guess.CheckChannels();
            return true;
        }
        catch (BadInputException)
        {
            return false;
        }
    }

    private static IEnumerable<ReceiverOptions> Possible(IEnumerable<ReceiverOptions> guesses) =>
        guesses.Distinct().Where(Fits);

    // In cycles a sample: the mean turn from one sample to the next, to which white noise adds nothing.
    private static double CentreOfEnergy(Iq[] samples)
    {
        var turn = Complex.Zero;
        var sum = Complex.Zero;
        for (int n = 1; n < samples.Length; n++)
        {
            Iq product = samples[n] * samples[n - 1].Conjugate;
            if (float.IsFinite(product.I + product.Q))
            {
                turn += new Complex(product.I, product.Q);
                sum += new Complex(samples[n].I, samples[n].Q);
            }
        }

        double dcEnergy = sum.Magnitude * sum.Magnitude / Math.Max(samples.Length, 1);
        return (turn - dcEnergy).Phase / Math.Tau;
    }
}
