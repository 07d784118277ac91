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
    private readonly long seed;
    private readonly ISimulatedFrame frame;
    private readonly FadingModel? fading;
    private readonly int[] subcarriers;
    private readonly double spacingHz;
    private readonly Iq[] points;
    private readonly Iq[] response;
    private readonly double power;
    private readonly IdealReceiver receiver = new(NoiseSource.Ziggurat);

    public FrameSimulator(SimulationSettings settings)
    {
        Mode mode = settings.Mode;
        seed = settings.Seed;
        fading = settings.ChannelOfFile ?? FadingModel.Parse(settings.Channel);
        fading?.RequireWidth(mode.Bandwidth);
        frame = FrameOf(settings);
        ToneMap tones = mode.Layout.Tones;
        spacingHz = tones.SubcarrierSpacingHz;
        subcarriers = tones.Subcarriers[..tones.DataTones];
        points = new Iq[frame.Points];
        response = [.. subcarriers.Select(_ => new Iq(1, 0))];
        power = frame.MeasurePower();
    }

    public int DataBits => frame.DataBits;

    /// <summary>Of the last frame.</summary>
    public int BitErrors => frame.BitErrors;

    public static int DataBitsOf(SimulationSettings settings) => FrameOf(settings).DataBits;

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
        frame.Send(ref random, points);
        fading?.DrawFrequencyResponse(ref random, subcarriers, spacingHz, response);
        return !receiver.Delivers(frame, points, response, (float)(Decibels.ToPower(snrDb) / power), ref random);
    }

    private static ISimulatedFrame FrameOf(SimulationSettings settings) =>
        settings.Mode.Format is PasFormat && settings.Payload is null
            ? new PaperFrame(settings.Mode.Scheme, !settings.Fast)
            : new RadioFrame(settings.Mode, settings.Payload, !settings.Fast);
}
