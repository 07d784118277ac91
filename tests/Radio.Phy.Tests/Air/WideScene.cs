using System.Runtime.InteropServices;

namespace Radio.Phy.Tests.Air;

/// <summary>A wide stretch of air, with frames on any channel.</summary>
internal sealed class WideScene(double sampleRate, int seed = 1)
{
    private readonly Scene air = new(seed, sampleRate);

    public List<(double Offset, string Psdu)> Sent { get; } = [];

    public int Length => air.Samples.Count;

    public ReceiverCounters Counters => air.Counters!;

    public static (double, string) Place(ReceivedFrame frame) => (frame.OffsetHz, Scene.Hex(frame));

    /// <summary>Adds a frame from sample <paramref name="at"/>, or else at the end. Its copies share its bytes.</summary>
    public WideScene Frame(string name, int length, double[] offsets, double levelDb = 0, int? at = null)
    {
        Mode mode = Mode.Parse(name);
        byte[] psdu = air.NextPsdu(length);
        at ??= Length + 500;
        air.Gap(Math.Max(0, at.Value - Length));
        foreach (double offset in offsets)
        {
            Iq[] own = new Transmitter().Transmit(mode, psdu);
            float gain = (float)Decibels.ToAmplitude(levelDb);
            Iq turn = offset > offsets[0] ? new(0, gain) : new(gain, 0);
            air.Add(Moved(own, sampleRate / mode.Bandwidth, offset / sampleRate).Select(x => x * turn), at);
        }

        Sent.Add((offsets.Average(), Convert.ToHexStringLower(psdu)));
        return this;
    }

    public WideScene Frame(string name, int length, double offset, double levelDb = 0, int? at = null) =>
        Frame(name, length, [offset], levelDb, at);

    /// <summary>The SNR is that of a 20 MHz frame at 0 dB, in its own channel.</summary>
    public WideScene Noise(double snrDb, Iq dc = default)
    {
        air.Gap(500).Noise(snrDb - Decibels.FromPower(sampleRate / 20e6)).Change((x, _) => x + dc);
        return this;
    }

    public WideScene CutTo(int length)
    {
        CollectionsMarshal.SetCount(air.Samples, length);
        return this;
    }

    public List<ReceivedFrame> Receive(ReceiverOptions options, int block = 5000) =>
        air.Receive(options with { SampleRate = sampleRate }, block);

    /// <summary>Every frame comes once, on its own frequency, and no other is opened.</summary>
    public void AssertEachOnce(ReceiverOptions options, int block = 5000, int strayHeaders = 0)
    {
        Assert.Equal(Sent.Order(), Receive(options, block).Select(Place).Order());
        Assert.Equal((Sent.Count, 0), (Counters.Headers, Counters.BadFcs));
        Assert.InRange(Counters.Detections - Sent.Count, 0, strayHeaders);
    }

    // By a windowed sinc, which shares nothing with the product's filters.
    private static IEnumerable<Iq> Moved(Iq[] samples, double ratio, double cyclesPerSample)
    {
        const int Reach = 12;
        var kernels = new Dictionary<double, float[]>();
        for (int n = 0; n < samples.Length * ratio; n++)
        {
            int whole = (int)(n / ratio);
            double fraction = Math.Round(n / ratio - whole, 6);
            if (!kernels.TryGetValue(fraction, out float[]? kernel))
            {
                IEnumerable<double> times = Enumerable.Range(1 - Reach, 2 * Reach).Select(k => k - fraction);
                kernels[fraction] = kernel = [.. times.Select(time => (float)(Sinc(time) * Sinc(time / Reach)))];
            }

            Iq sum = default;
            for (int k = Math.Max(1 - Reach, -whole); k <= Reach && whole + k < samples.Length; k++)
            {
                sum += samples[whole + k] * kernel[k + Reach - 1];
            }

            yield return sum * Iq.Rotation(Math.Tau * cyclesPerSample * n);
        }
    }

    private static double Sinc(double x) => MathNet.Numerics.Trig.Sinc(x);
}
