using Radio.Vectors;

namespace Radio.Channels;

/// <summary>
/// Fading on a sample stream: one draw a frame, which then moves with Clarke's spectrum if there is Doppler.
/// </summary>
internal sealed class TappedDelayLine
{
    // A choice of speed. The rays are Gaussian, so their number shapes the Doppler spectrum but not the fading's depth.
    private const int RaysPerPath = 8;

    // The taps are held while the fastest ray turns this far, which leaves an error 50 dB down.
    private const double RadiansPerHold = 0.01;

    private readonly FadingModel model;
    private readonly double sampleRate;
    private readonly int holdLength;
    private readonly double radiansPerHold;
    private readonly Iq[] paths;
    private readonly Iq[] taps;
    private readonly Iq[] window;

    // Each path's rays, then the line of sight.
    private readonly Iq[] rays;
    private readonly Iq[] rayTurns;
    private int held;

    public TappedDelayLine(FadingModel model, double dopplerHz, double sampleRate)
    {
        this.model = model;
        this.sampleRate = sampleRate;
        double radiansPerSample = Math.Tau * dopplerHz / sampleRate;
        holdLength = (int)Math.Clamp(RadiansPerHold / radiansPerSample, 1, int.MaxValue);
        radiansPerHold = radiansPerSample * holdLength;
        paths = new Iq[model.PathCount];
        taps = new Iq[model.TapCount(sampleRate)];
        window = new Iq[taps.Length - 1 + BuiltInChannel.BlockLength];
        rays = new Iq[model.PathCount * RaysPerPath + 1];
        rayTurns = new Iq[rays.Length];
    }

    /// <summary>Draws a channel, and moves it on by <paramref name="seconds"/>.</summary>
    public void Draw(ref SeededRandom random, double seconds = 0)
    {
        Iq lineOfSight = model.DrawPaths(ref random, paths);
        model.Taps(paths, sampleRate, taps);
        held = 0;
        if (radiansPerHold > 0)
        {
            SplitIntoRays(ref random, lineOfSight, seconds);
        }

        if (radiansPerHold > 0 && seconds > 0)
        {
            SumRays();
        }
    }

    /// <summary>Filters at most <see cref="BuiltInChannel.BlockLength"/> samples in place.</summary>
    public void Process(Span<Iq> samples)
    {
        int history = taps.Length - 1;
        samples.CopyTo(window.AsSpan(history));
        for (int at = 0; at < samples.Length; )
        {
            int count = Math.Min(samples.Length - at, holdLength - held);
            ChannelKernels.Convolve(window.AsSpan(at), taps, samples.Slice(at, count), Simd.Width);
            at += count;
            held = (held + count) % holdLength;
            if (held == 0 && radiansPerHold > 0)
            {
                TurnRays();
            }
        }

        window.AsSpan(samples.Length, history).CopyTo(window);
    }

    // Gaussian rays drawn given their sum, so that a frame starts from the same gains with or without Doppler.
    private void SplitIntoRays(ref SeededRandom random, Iq lineOfSight, double seconds)
    {
        for (int path = 0; path < model.PathCount; path++)
        {
            Span<Iq> own = rays.AsSpan(path * RaysPerPath, RaysPerPath);
            Iq missing = path == 0 ? paths[0] - lineOfSight : paths[path];
            foreach (ref Iq ray in own)
            {
                ray = FadingModel.DrawScattered(ref random, model.ScatteredAmplitude(path) / MathF.Sqrt(RaysPerPath));
                missing -= ray;
            }

            foreach (ref Iq ray in own)
            {
                ray += missing * (1f / RaysPerPath);
            }
        }

        rays[^1] = lineOfSight;
        for (int i = 0; i < rays.Length; i++)
        {
            double radians = radiansPerHold * Math.Cos(Math.Tau * random.NextDouble());
            rayTurns[i] = Iq.Rotation(radians);
            rays[i] *= Iq.Rotation(radians * seconds * sampleRate / holdLength);
        }
    }

    private void TurnRays()
    {
        for (int i = 0; i < rays.Length; i++)
        {
            rays[i] *= rayTurns[i];
        }

        SumRays();
    }

    private void SumRays()
    {
        Array.Clear(paths);
        for (int i = 0; i < rays.Length; i++)
        {
            paths[i / RaysPerPath % model.PathCount] += rays[i];
        }

        model.Taps(paths, sampleRate, taps);
    }
}
