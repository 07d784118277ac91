namespace Radio.Adaptation;

/// <summary>
/// The outer loop: how many decibels worse than reported the channel is taken to be. Each loss raises it, and each frame
/// lowers it by its forecast chance of a loss, so it settles where the forecasts come true.
/// </summary>
internal sealed class MarginLoop
{
    private const double LeastStepDb = 0.08;

    // The step grows by this much times the share of recent frames that were lost against the forecast.
    private const double SurpriseStepDb = 2;
    private const double SurpriseSmoothing = 1 / 16.0;

    // Forecast losses are rare, so without a leak a margin that was needed once would stay for thousands of frames.
    private const double Leak = 1 / 400.0;
    private const double LowestDb = -0.5;
    private const double HighestDb = 12;

    // Each further loss or silence in a row takes off this much more, which each delivery then halves.
    private const double RetreatDb = 2;
    private const int LossesTolerated = 2;
    private const int SilencesTolerated = 3;

    // After so many silences nothing is known of the channel.
    private const int SilencesToGiveUp = 8;

    private double surprise;
    private double cautionDb;
    private int losses;
    private int silences;

    /// <summary>What the losses have taught.</summary>
    public double LearnedDb { get; private set; }

    public double TotalDb => LearnedDb + cautionDb + RetreatDb * Math.Max(0, silences - SilencesTolerated);

    public bool HasLostContact => silences >= SilencesToGiveUp;

    /// <param name="delivered">The frame's fate.</param>
    /// <param name="chance">Its chance on the channel that it turned out to meet, less <see cref="LearnedDb"/>.</param>
    public void Learn(bool delivered, double chance)
    {
        double excess = chance - (delivered ? 1 : 0);
        double step = LeastStepDb + SurpriseStepDb * Math.Max(0, surprise);
        LearnedDb = Math.Clamp(LearnedDb * (1 - Leak) + step * excess, LowestDb, HighestDb);
        surprise += SurpriseSmoothing * (excess - surprise);

        // A loss that the channel explains says nothing of the margin.
        losses = delivered ? 0 : losses + (chance > 0.5 ? 1 : 0);
        cautionDb = delivered
            ? cautionDb / 2
            : Math.Min(HighestDb, cautionDb + (losses > LossesTolerated ? RetreatDb : 0));
    }

    public void Heard() => silences = 0;

    public void Missed() => silences = Math.Min(silences + 1, SilencesToGiveUp);
}
