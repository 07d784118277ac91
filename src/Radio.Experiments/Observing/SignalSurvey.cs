using Radio.Phy;
using Radio.Phy.Measuring;

namespace Radio.Experiments;

/// <summary>A short block at the highest level, before the sweep, which is measured as <c>radio measure</c> would.</summary>
internal static class SignalSurvey
{
    /// <summary>Apart from the first pass's blocks, whose frames are thus the same with or without it.</summary>
    public const long Block = FrameId.FirstProbe + int.MaxValue / 4;

    public const int Turns = 64;

    /// <summary>Of long frames, only so many samples are kept.</summary>
    public const int MostSamples = 1 << 22;

    public const string Stage = "checking the signal";

    /// <summary>Measures frames, each given with a little of the silence around it.</summary>
    public static IReadOnlyList<ModeQuality> Measure(IEnumerable<Iq[]> frames, ReceiverOptions options, EvmRule rule)
    {
        var meter = new TransmitterMeter(options, rule);
        foreach (Iq[] frame in frames)
        {
            meter.Push(frame);
            meter.Skip();
        }

        return meter.Results();
    }
}
