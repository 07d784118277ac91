using Radio.Adaptation;
using Radio.Host.Speed;
using Radio.Phy;
using Radio.Phy.Formats;
using Radio.Simulation.Goodput;

namespace Radio.Benchmarks;

/// <summary>
/// The two ends of the link that <c>radio goodput</c> runs by default, each timed alone on what it met in one run. Lost
/// frames and their retries count.
/// </summary>
internal sealed class AdaptiveWorkloads
{
    private const int Frames = 150;

    private static readonly GoodputSettings Settings = new();

    private readonly List<(FrameFate Fate, Iq[] Samples)> frames = [];

    public AdaptiveWorkloads(double snrDb)
    {
        var air = new SimulatedAir(Settings.Channel, Settings.Layout, Settings.Seed);
        DelayedFeedback link = NewLink();
        for (int frame = 0; frame < Frames; frame++)
        {
            FrameFate fate = GoodputSimulator.Send(link, air, new(frame, 0, frame * Settings.Interval, snrDb));
            frames.Add((fate, air.LastSamples.ToArray()));
        }
    }

    // Without the noise between frames, which is cheap to receive.
    private long Samples => (long)frames.Sum(frame => frame.Fate.AirtimeSeconds * Settings.Layout.Tones.Bandwidth);

    /// <summary>The controller takes each report and chooses, and the transmitter builds the frame.</summary>
    public Workload Sending()
    {
        var transmitter = new Transmitter();
        byte[] psdu = new byte[Settings.Payload];
        new SeededRandom(1).Fill(psdu);
        var samples = new Iq[frames.Max(frame => frame.Samples.Length)];
        return new(Samples, () =>
        {
            DelayedFeedback link = NewLink();
            for (int frame = 0; frame < Frames; frame++)
            {
                Choice choice = link.Choose(frame * Settings.Interval);
                transmitter.Transmit(choice.Mode, psdu.AsSpan(0, link.NextLength), samples);
                link.Sent(choice, frames[frame].Fate);
            }
        });
    }

    /// <summary>The receiver finds and decodes each frame, and makes its report.</summary>
    public Workload Receiving()
    {
        var maps = new MapMemory();
        var reporter = new ChannelReporter(maps);
        int delivered = 0;
        var receiver = new Receiver(new() { IncludeBadFcs = true, Maps = maps }, frame =>
            delivered += reporter.Observe(frame) is not null && frame.FcsOk ? 1 : 0
        );
        return new(Samples, () =>
        {
            delivered = 0;
            frames.ForEach(frame => receiver.Push(frame.Samples));
            if (delivered < 0.95 * Frames)
            {
                throw new InvalidOperationException("The receiver lost frames, so its speed does not count.");
            }
        });
    }

    private static DelayedFeedback NewLink() => new(AdaptiveArm.ShapedLoaded, Settings, run: 0);
}
