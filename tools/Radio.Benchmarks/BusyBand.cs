using Radio.Phy;
using Radio.Phy.Waveform;

namespace Radio.Benchmarks;

/// <summary>66 MS/s of air, with room for three 20 MHz channels side by side. It may be played over and over.</summary>
internal sealed class BusyBand(int length)
{
    public const double SampleRate = 66e6;
    public const double Spacing = 20e6;

    private const double Oversampling = SampleRate / 20e6;

    private SeededRandom random = new(1);

    public Iq[] Samples { get; } = new Iq[length];

    /// <summary>Fills one channel with frames from the product's windowed transmitter, and returns how many fit.</summary>
    public int Fill(string modeName, int psduLength, double offset, double levelDb, int gap)
    {
        Mode mode = Mode.Parse(modeName);
        var transmitter = new SampledTransmitter(new(SampleRate, mode.Bandwidth) { Offset = offset });
        var frame = new Iq[transmitter.SampleCount(mode, psduLength)];
        byte[] psdu = new byte[psduLength];
        float gain = (float)Decibels.ToAmplitude(levelDb);
        int frames = 0;
        for (int at = gap; at + frame.Length <= Samples.Length; at += frame.Length + gap, frames++)
        {
            random.Fill(psdu);
            Fcs.Write(psdu);
            transmitter.Transmit(mode, psdu, frame);
            for (int n = 0; n < frame.Length; n++)
            {
                Samples[at + n] += frame[n] * gain;
            }
        }

        return frames;
    }

    /// <summary>Adds a tone near this frequency, whose phase runs on when the samples start again.</summary>
    public void AddTone(double frequency, double levelDb)
    {
        double cycles = Math.Round(frequency / SampleRate * Samples.Length);
        float gain = (float)Decibels.ToAmplitude(levelDb);
        for (int n = 0; n < Samples.Length; n++)
        {
            Samples[n] += Iq.Rotation(Math.Tau * cycles * n / Samples.Length) * gain;
        }
    }

    /// <summary>The samples with new noise. The SNR is that of a frame at 0 dB, in its own channel.</summary>
    public void CopyWithNoise(double snrDb, Span<Iq> noisy)
    {
        Samples.CopyTo(noisy);
        random.AddGaussian(Iq.AsFloats(noisy), (float)Math.Sqrt(Oversampling * Decibels.ToPower(-snrDb) / 2));
    }
}
