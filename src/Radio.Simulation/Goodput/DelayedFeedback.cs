using Radio.Adaptation;

namespace Radio.Simulation.Goodput;

/// <summary>A controller, and the path by which each frame's report reaches it late or not at all.</summary>
internal sealed class DelayedFeedback(AdaptiveArm arm, GoodputSettings settings, int run)
{
    private const long LossStream = 0x_600D_0001;

    // Frames that only ask for the first report need not be long, and in the most robust mode they would take longest.
    private const int ProbeBytes = 100;

    private readonly Queue<(Choice Frame, FrameFate Fate)> underWay = [];
    private SeededRandom losses = new(settings.Seed, run, LossStream);
    private int sent;

    public LinkController Controller { get; } = new(arm, settings.Layout, settings.CodeLength);

    public int NextLength => sent < settings.FeedbackDelay ? Math.Min(ProbeBytes, settings.Payload) : settings.Payload;

    public Choice Choose(double time)
    {
        if (underWay.Count == settings.FeedbackDelay)
        {
            (Choice frame, FrameFate fate) = underWay.Dequeue();

            // Every arm loses the same reports.
            if (losses.NextDouble() >= settings.FeedbackLoss && fate.Report is ChannelReport report)
            {
                Controller.Observe(frame, report);
                Controller.Learn(frame, fate.Delivered);
            }
            else
            {
                Controller.Missed();
            }
        }

        return Controller.Choose(NextLength, time);
    }

    public void Sent(Choice frame, in FrameFate fate)
    {
        underWay.Enqueue((frame, fate));
        sent++;
    }
}
