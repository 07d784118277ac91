using Radio.Simulation.Goodput;
using Radio.Soapy;

namespace Radio.Experiments.Goodput;

/// <summary>A paragraph that says how a goodput measurement was made, fit for a paper.</summary>
internal static class GoodputMethods
{
    public static string Of(GoodputResult result, GoodputSummary summary)
    {
        GoodputPlan plan = result.Plan;
        string feedback = plan.FeedbackDelay == 1 ? "the frame before" : $"{plan.FeedbackDelay} frames before";
        string losses = plan.FeedbackLoss > 0 ? $", of which {100 * plan.FeedbackLoss:0.#} % were lost" : "";
        double spread =
            summary.Runs == 0 ? 0 : summary.Arms.Max(arm => arm.PowerDb) - summary.Arms.Min(arm => arm.PowerDb);
        string[] sentences =
        [
            $"Each arm sent {plan.Payload}-byte frames in the {plan.Layout} layout with the {plan.CodeLength}-bit LDPC codes "
                + "of 802.11n, through Radio's transmitter and receiver.",
            result.Radio is null ? Simulated(plan) : OnRadio(plan, result.Radio),
            $"All arms used one controller, with reports from {feedback}{losses}. Reports took no airtime.",
            $"There were {summary.Runs} independent runs, each with {plan.WarmUpFrames} uncounted frames first, "
                + "and in each all arms met the same fading.",
            "Goodput is the mean over frames of the delivered bits over the frame's airtime, preamble, header and map included.",
            result.Radio is null
                ? "SNR is the mean sample power before fading over the noise in the whole channel."
                : Axis(result.Radio.Setup),
            $"The arms' mean transmit powers, measured from their samples, were within {spread:F3} dB.",
            "A gain is the mean horizontal distance to the baseline's curve over the goodputs that both cover, "
                + "with a 95 % jackknife interval over the runs.",
        ];
        return string.Join(' ', sentences);
    }

    private static string Simulated(GoodputPlan plan) =>
        $"The channel was simulated ({plan.Channel}, seed {plan.Seed}), with a frame every {1e3 * plan.IntervalSeconds:0.###} ms.";

    private static string OnRadio(GoodputPlan plan, RadioRecord radio)
    {
        IReadOnlyList<StationRecord> stations = radio.Setup.Stations;
        var link = LinkDescription.Of([.. stations.Select(station => station.Settings).OfType<RadioSettings>()]);
        return $"The link was {link.Text}, {radio.Setup.Width / 1e6:0.###} MHz wide. "
            + string.Concat(stations.Select(station => $"{(station with { Peer = null }).Text}. "))
            + $"Each burst held one frame of every arm in random order (seed {plan.Seed}), "
            + $"and one followed every {1e3 * radio.IntervalSeconds:0.#} ms on average. "
            + $"Of {radio.Bursts} bursts, {radio.Spoiled} were left out for all arms because samples or markers were lost or late. "
            + "The receiver had only the samples, and a frame counted as delivered only if all its bytes matched.";
    }

    private static string Axis(RadioSetup setup) =>
        $"The transmit level was lowered against fixed noise. SNR is that level in dBFS plus {setup.SnrOffsetDb:0.0} dB, "
        + "an offset measured once from the receiver's estimates. A gain without distortion is read against the receiver's "
        + "mean estimate at each point instead, in which distortion counts as noise.";
}
