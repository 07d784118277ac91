using System.Numerics.Tensors;
using Radio.Channels;
using Radio.Phy;
using Radio.Phy.Formats;
using Radio.Phy.Ofdm;

namespace Radio.Simulation;

/// <summary>
/// Sends single frames through the channel. Whether a frame fails depends only on the settings, the SNR and the frame's number.
/// It keeps scratch memory, so use one a thread.
/// </summary>
internal sealed class FrameSimulator
{
    // A deeper fade would only overflow the equalised noise.
    private const float SmallestGainPower = 1e-12f;

    private readonly long seed;
    private readonly ISimulatedFrame frame;
    private readonly FadingModel? fading;
    private readonly int[] subcarriers;
    private readonly double spacingHz;
    private readonly Iq[] points;
    private readonly Iq[] gains;
    private readonly float[] snr;
    private readonly float[] sigmas;
    private readonly float[] noise;

    public FrameSimulator(SimulationSettings settings)
    {
        Mode mode = settings.Mode;
        seed = settings.Seed;
        fading = FadingModel.Parse(settings.Channel);
        frame =
            mode.Format is PasFormat && settings.Payload is null
                ? new PaperFrame(mode.Scheme, !settings.Fast)
                : new RadioFrame(mode, settings.Payload, !settings.Fast);
        ToneMap tones = mode.Layout.Tones;
        spacingHz = tones.SubcarrierSpacingHz;
        subcarriers = tones.Subcarriers[..tones.DataTones];
        points = new Iq[frame.Points];
        gains = new Iq[subcarriers.Length];
        snr = new float[subcarriers.Length];
        sigmas = new float[2 * subcarriers.Length];
        noise = new float[sigmas.Length];
    }

    public int DataBits => frame.DataBits;

    public long CountErrors(double snrDb, long firstFrame, long count)
    {
        long errors = 0;
        for (long number = firstFrame; number < firstFrame + count; number++)
        {
            errors += Fails(snrDb, number) ? 1 : 0;
        }

        return errors;
    }

    public bool Fails(double snrDb, long frameNumber)
    {
        // Each SNR has its own stream, so that the points of a curve are independent.
        var random = new SeededRandom(seed, frameNumber, (long)Math.Round(snrDb * 1e6));
        float inverseNoise = (float)(Decibels.ToPower(snrDb) / frame.Power);
        frame.Send(ref random, points);
        if (fading is null)
        {
            Array.Fill(snr, inverseNoise);
            random.AddGaussian(Iq.AsFloats(points.AsSpan()), MathF.Sqrt(0.5f / inverseNoise));
        }
        else
        {
            AddEqualisedNoise(fading, inverseNoise, ref random);
        }

        return !frame.Receive(points, snr);
    }

    // Dividing by a known gain leaves the point as it was sent, in circular noise of a larger variance.
    private void AddEqualisedNoise(FadingModel model, float inverseNoise, ref SeededRandom random)
    {
        model.DrawFrequencyResponse(ref random, subcarriers, spacingHz, gains);
        for (int i = 0; i < gains.Length; i++)
        {
            snr[i] = inverseNoise * Math.Max(gains[i].Power, SmallestGainPower);
            sigmas[2 * i] = sigmas[2 * i + 1] = MathF.Sqrt(0.5f / snr[i]);
        }

        for (Span<float> rest = Iq.AsFloats(points.AsSpan()); !rest.IsEmpty; rest = rest[noise.Length..])
        {
            Array.Clear(noise);
            random.AddGaussian(noise, 1);
            TensorPrimitives.MultiplyAdd(noise, sigmas, rest[..noise.Length], rest);
        }
    }
}
