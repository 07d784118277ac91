using Radio.Phy;
using Radio.Phy.Decoding;
using Radio.Phy.Formats;

namespace Radio.Adaptation;

/// <summary>The receiving end of an adaptive link: it turns one sender's frames into reports. For one thread.</summary>
/// <param name="maps">That of the receiver which the frames come from.</param>
internal sealed class ChannelReporter(MapMemory maps)
{
    // One frame shows its noise to about 0.06 dB, and its preamble to 0.25. A larger change than these is real.
    private const double SteadyRatio = 1.1;
    private const double SteadyTrainingRatio = 1.4;
    private const double Smoothing = 0.25;

    private ToneProfile? lastAnnounced;
    private double noise;

    /// <summary>Null unless the frame is an adaptive one. It need not have a good FCS.</summary>
    public ChannelReport? Observe(ReceivedFrame frame)
    {
        if (frame.Quality is not ToneQuality quality || !double.IsNormal(quality.Noise))
        {
            return null;
        }

        lastAnnounced = frame.Mode.Spec.Load!.Announced ?? lastAnnounced;
        FollowNoise(quality.Noise, frame.FcsOk);
        double correction = quality.Noise / noise;
        byte[] levels = Array.ConvertAll(quality.Snr, snr => ChannelReport.LevelOf(snr * correction));
        return new(levels, lastAnnounced is not null && maps.Holds(lastAnnounced) ? lastAnnounced.Id : null);
    }

    // A lost frame has only its preamble's noise, which misses distortion of the data, so it never lowers the estimate.
    private void FollowNoise(double measured, bool decoded)
    {
        double ratio = measured / noise;
        if (decoded ? Math.Max(ratio, 1 / ratio) > SteadyRatio : ratio > SteadyTrainingRatio)
        {
            noise = measured;
        }
        else if (decoded)
        {
            noise += Smoothing * (measured - noise);
        }
    }
}
