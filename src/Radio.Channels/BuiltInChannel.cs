namespace Radio.Channels;

/// <summary>
/// Everything between two radios, on a sample stream in blocks of any size: the transmitter's IQ imbalance, amplifier,
/// fading, sampling and carrier offset, phase noise, noise, the receiver's IQ imbalance, DC and quantisation, in that
/// order. One thread; no allocation after the first frame.
/// </summary>
internal sealed class BuiltInChannel
{
    /// <summary>The stages work on pieces this long, which stay in the processor's first cache.</summary>
    public const int BlockLength = 2048;

    private const long FadingStream = 0x_FAD1;
    private const long NoiseStream = 0x_FAD2;
    private const long PhaseStream = 0x_FAD3;

    private readonly ChannelSettings settings;
    private readonly long seed;
    private readonly Amplifier? amplifier;
    private readonly TappedDelayLine? fading;
    private readonly SamplingOffset? clock;
    private readonly Oscillator? oscillator;
    private readonly Iq[] block = new Iq[MaxOutputLength(BlockLength)];
    private SeededRandom noise;
    private SeededRandom phaseNoise;

    public BuiltInChannel(ChannelSettings settings, double sampleRate, long seed)
    {
        this.settings = settings;
        this.seed = seed;
        AmplifierBackOffDb = settings.AmplifierBackOffDb;
        amplifier = settings.AmplifierBackOffDb is null ? null : new(BlockLength);
        fading = settings.Fading is null ? null : new(settings.Fading, settings.DopplerHz, sampleRate);
        clock = settings.SamplingOffsetPpm == 0 ? null : new(settings.SamplingOffsetPpm);
        oscillator = settings is { CarrierOffsetHz: 0, LinewidthHz: 0 }
            ? null
            : new(settings.CarrierOffsetHz, settings.LinewidthHz, sampleRate);
        BeginFrame(-1);
    }

    /// <summary>Noise power in the whole sample bandwidth. Zero unless set.</summary>
    public double NoisePower { get; set; }

    /// <summary>
    /// Mean power of the frames being sent. The amplifier's back-off, the DC level and the converter's full scale refer
    /// to it.
    /// </summary>
    public double SignalPower { get; set; } = 1;

    /// <summary>If the settings have an amplifier, its back-off may change between frames.</summary>
    public double? AmplifierBackOffDb { get; set; }

    /// <summary>Room enough for the output: a sampling offset changes the number of samples.</summary>
    public static int MaxOutputLength(int inputLength) => inputLength + inputLength / 512 + 2;

    /// <summary>The generator behind a fading draw, for computing the same channel without samples.</summary>
    public static SeededRandom FadingRandom(long seed, long draw) => new(seed, draw, FadingStream);

    /// <summary>
    /// Call in the gap before a frame: its fading, noise and carrier phase then depend on the seed and this number
    /// alone.
    /// </summary>
    public void BeginFrame(long frame) => BeginFrame(frame, frame);

    /// <summary>
    /// As above, but frames with the same <paramref name="fadingDraw"/> meet one channel, <paramref name="seconds"/> after
    /// it was drawn.
    /// </summary>
    public void BeginFrame(long frame, long fadingDraw, double seconds = 0)
    {
        noise = new(seed, frame, NoiseStream);
        phaseNoise = new(seed, frame, PhaseStream);
        oscillator?.Restart(Math.Tau * phaseNoise.NextDouble());
        SeededRandom random = FadingRandom(seed, fadingDraw);
        fading?.Draw(ref random, seconds);
    }

    /// <summary>
    /// Passes samples through and returns how many came out. Without a sampling offset that is as many, and it may work
    /// in place.
    /// </summary>
    public int Process(ReadOnlySpan<Iq> input, Span<Iq> output)
    {
        int written = 0;
        for (int at = 0; at < input.Length; at += BlockLength)
        {
            Span<Iq> samples = block.AsSpan(0, Math.Min(BlockLength, input.Length - at));
            input.Slice(at, samples.Length).CopyTo(samples);
            Transmit(samples);
            fading?.Process(samples);
            samples = clock is null ? samples : block.AsSpan(0, clock.Process(samples, block));
            oscillator?.Process(samples, ref phaseNoise);
            Receive(samples);
            samples.CopyTo(output[written..]);
            written += samples.Length;
        }

        return written;
    }

    private void Transmit(Span<Iq> samples)
    {
        if (settings is not { TxIqGainDb: 0, TxIqPhaseDegrees: 0 })
        {
            FrontEnd.UnbalanceTransmitter(samples, settings.TxIqGainDb, settings.TxIqPhaseDegrees);
        }

        if (AmplifierBackOffDb is double backOff)
        {
            amplifier!.Process(samples, (float)(SignalPower * Decibels.ToPower(backOff)));
        }
    }

    private void Receive(Span<Iq> samples)
    {
        if (NoisePower > 0)
        {
            WhiteNoise.Add(samples, NoisePower, ref noise);
        }

        if (settings is not { IqGainDb: 0, IqPhaseDegrees: 0 })
        {
            FrontEnd.Unbalance(samples, settings.IqGainDb, settings.IqPhaseDegrees);
        }

        double dcPower = settings.DcDb is double dc ? SignalPower * Decibels.ToPower(dc) : 0;
        if (dcPower > 0)
        {
            FrontEnd.AddOffset(samples, new Iq(1, 1) * (float)Math.Sqrt(dcPower / 2));
        }

        if (settings.Bits is int bits)
        {
            double rms = Math.Sqrt((SignalPower + NoisePower + dcPower) / 2);
            FrontEnd.Quantise(samples, bits, (float)(rms * Decibels.ToAmplitude(settings.HeadroomDb)));
        }
    }
}
