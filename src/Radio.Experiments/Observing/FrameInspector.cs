using Radio.Phy;

namespace Radio.Experiments;

/// <summary>What the observers of a run's blocks share: the frames that were sent, and the latest samples.</summary>
internal sealed class FrameInspector
{
    // More than the receiver's decoders lag behind its search, besides the frames in hand.
    private const int SpareSamples = 1 << 20;
    private const int TurnsInHand = 4;
    private const int MostSamples = 1 << 23;

    // Enough for a converter's steps to repeat, and fewer than the shortest frame has.
    private const int SamplesKept = 400;

    public FrameInspector(ExperimentPlan plan, double sampleRate)
    {
        Plan = plan;
        Oversampling = sampleRate / plan.Width;

        // A stream clocked slower than the modes' own rate is the same samples.
        Receiver = new()
        {
            SampleRate = plan.Bandwidth * Oversampling,
            Bandwidth = plan.Bandwidth,
            Offset = plan.Offset * plan.Bandwidth / plan.Width,
        };
        Sent = new(plan);
        Noise = new(plan, sampleRate);
        Samples = new((int)Math.Min(SpareSamples + TurnsInHand * Sent.TurnLength * Oversampling, MostSamples));
    }

    public ExperimentPlan Plan { get; }

    public ReceiverOptions Receiver { get; }

    public double Oversampling { get; }

    public SentFrames Sent { get; }

    public NoiseSpectrum Noise { get; }

    public RecentSamples Samples { get; }

    /// <summary>A frame's samples after some silence, and before some if that has come yet.</summary>
    public Iq[]? WholeFrame(ReceivedFrame frame)
    {
        (long first, int length) = (frame.Sample - Noise.Lead, Noise.Lead + frame.SampleCount);
        return Samples.Copy(first, length + Noise.Lead / 4) ?? Samples.Copy(first, length);
    }

    public KeptFrame Keep(FrameId id, ReceivedFrame frame) =>
        new(
            id,
            frame,
            Samples.Copy(frame.Sample - Noise.Lead, Noise.GapLength),
            Samples.Copy(frame.Sample + frame.SampleCount - SamplesKept, SamplesKept)
        );
}
