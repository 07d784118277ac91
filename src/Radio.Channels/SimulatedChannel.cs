using System.Globalization;

namespace Radio.Channels;

/// <summary>
/// The built-in channel of <c>radio experiment</c>, a frame at a time: fading, the faults of two radios, and white noise.
/// Any number of threads may share one.
/// </summary>
public sealed class SimulatedChannel
{
    // Noise on each side of a frame, for a receiver to find it in.
    private const int Margin = 400;

    // From under the narrowest channel, 5 MHz, to 16 times 160 MHz. The delay line grows with the rate.
    private const double LowestSampleRate = 1e6;
    private const double HighestSampleRate = 2560e6;
    private const double LargestSnrDb = 200;

    private readonly ChannelSettings settings;
    private readonly double sampleRate;
    private readonly long seed;

    /// <summary>Makes a channel.</summary>
    /// <param name="description">As for <c>--channel</c>: a fading model, then faults, like "awgn" or "hiperlan2-a,cfo=20k".</param>
    /// <param name="sampleRate">Samples a second, from 1e6 to 2.56e9. For a transmitter's frames it is the mode's bandwidth.</param>
    /// <param name="seed">Decides every random draw, together with a frame's number.</param>
    /// <exception cref="BadInputException">The description or the sample rate is wrong.</exception>
    public SimulatedChannel(string description, double sampleRate, long seed)
    {
        ArgumentNullException.ThrowIfNull(description);
        if (sampleRate is not (>= LowestSampleRate and <= HighestSampleRate))
        {
            throw Refusal($"The sample rate must be from 1e6 to 2.56e9 a second, not {sampleRate}.");
        }

        settings = ChannelSettings.Parse(description);
        this.sampleRate = sampleRate;
        this.seed = seed;
    }

    /// <summary>What a receiver hears of one frame: noise, the frame with its echoes, and noise again.</summary>
    /// <param name="frame">The frame's samples, without silence around them.</param>
    /// <param name="snrDb">Their mean power over the noise power in the whole sampled band, before fading: -200 to 200 dB.</param>
    /// <param name="frameNumber">Each number has its own fading, carrier phase and noise, whatever was passed before.</param>
    /// <exception cref="BadInputException">The SNR is out of range, or the frame is empty, silent or not finite.</exception>
    public Iq[] Pass(ReadOnlySpan<Iq> frame, double snrDb, long frameNumber)
    {
        if (snrDb is not (>= -LargestSnrDb and <= LargestSnrDb))
        {
            throw Refusal($"The SNR must be from {-LargestSnrDb} to {LargestSnrDb} dB, not {snrDb}.");
        }

        double power = MeanPower(frame);
        var channel = new BuiltInChannel(settings, sampleRate, seed)
        {
            SignalPower = power,
            NoisePower = power / Decibels.ToPower(snrDb),
        };
        channel.BeginFrame(frameNumber);

        int echoes = (settings.Fading?.TapCount(sampleRate) ?? 0) + SamplingOffset.Delay;
        var sent = new Iq[Margin + frame.Length + echoes + Margin];
        frame.CopyTo(sent.AsSpan(Margin));
        var heard = new Iq[BuiltInChannel.MaxOutputLength(sent.Length)];
        return heard[..channel.Process(sent, heard)];
    }

    private static double MeanPower(ReadOnlySpan<Iq> frame)
    {
        double energy = 0;
        foreach (Iq sample in frame)
        {
            energy += sample.Power;
        }

        return energy > 0 && double.IsFinite(energy)
            ? energy / frame.Length
            : throw new BadInputException("The frame is empty, silent or not finite, so it has no SNR.");
    }

    private static BadInputException Refusal(FormattableString message) =>
        new(message.ToString(CultureInfo.InvariantCulture));
}
