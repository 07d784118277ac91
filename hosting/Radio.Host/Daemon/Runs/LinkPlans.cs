using Radio.Experiments;
using Radio.Link;
using Radio.Phy.Waveform;
using Radio.Streaming;

namespace Radio.Host.Daemon;

/// <summary>Fits plans from the API to the daemon's own link, whose settings they may not change.</summary>
internal sealed class LinkPlans(Transceiver link, DaemonSettings settings)
{
    // Synthesisers round by a few hertz.
    private const double FrequencyToleranceHz = 1e3;

    public LinkAbilities Abilities
    {
        get
        {
            // Without a role, a radio that is switched off gets an error and not half an experiment.
            LinkAbilities abilities = LinkAbilities.Of(link.CanTransmit, link.CanReceive, link.Radio);
            bool onlyListens = settings.Link is { IqIn: not null, IqOut: null };
            return link.CanReceive && !onlyListens ? abilities with { Usual = ExperimentRole.Both } : abilities;
        }
    }

    public static void RefuseTransports(ExperimentPlan plan)
    {
        // Otherwise anyone who may use the API could read and write this machine's files.
        if (plan.NamesTransport)
        {
            throw new BadInputException(
                "A plan run by the daemon may not name iq_in, iq_out or device. It uses the daemon's own link."
            );
        }
    }

    /// <param name="plan">The plan as given.</param>
    /// <param name="keepBackOff">Otherwise the daemon's back-off is a ceiling that the plan may stay further below.</param>
    public ExperimentPlan Fit(ExperimentPlan plan, bool keepBackOff)
    {
        Sampling own = link.Transmitter.SamplingOf(plan.Arms[0].Mode);
        string? mistake = plan switch
        {
            { SampleRate: double rate } when SampleRates.Differ(rate, own.SampleRate) =>
                $"The plan asks for {SampleRates.Text(rate)}, but the daemon runs at {SampleRates.Text(own.SampleRate)}.",
            { ChannelWidth: double width } when SampleRates.Differ(width, own.Width) =>
                $"The plan's channel is {width / 1e6} MHz wide, and the daemon's {own.Width / 1e6} MHz. Give both the same --bandwidth.",
            { Offset: not 0 } when plan.Offset != own.Offset =>
                "The plan's offset is not the daemon's. Leave it out of the plan.",
            { Radio.Frequency: double frequency } when !IsOwn(frequency) =>
                "The plan's frequency is not the daemon's. Tune the daemon, or leave it out of the plan.",
            { Radio: not { GivenRxGain: null, GivenTxGain: null } } =>
                "Gains are the daemon's settings. Set them there, and leave them out of the plan.",
            _ => null,
        };
        return mistake is not null
            ? throw new BadInputException(mistake)
            : plan with
            {
                SampleRate = own.SampleRate,
                ChannelWidth = own.IsOversampled ? own.Width : plan.ChannelWidth,
                Offset = own.Offset,
                Window = plan.Window ?? (own.Window ? true : null),
                BackOffDb = keepBackOff ? plan.BackOffDb : Math.Max(plan.BackOffDb, link.Transmitter.BackOffDb),
            };
    }

    /// <summary>The plan for this daemon's role in another PC's run, if its owner allows that role.</summary>
    public ExperimentPlan Fit(PeerRequest request)
    {
        bool transmits = request.Role == ExperimentRole.Transmit;
        bool hasFrequency = link.Outputs.Frequency is not null;
        string? mistake = request switch
        {
            { Version: not PeerProtocol.Version } =>
                "The two PCs run releases of Radio that cannot work together. Update the older.",
            _ when settings.Demo is not null => "This daemon has no radio and no IQ address. Start it with --device.",
            _ when transmits && !settings.Link.Transmit => "Its owner did not start it with --transmit.",
            { Frequency: double frequency } when hasFrequency && !IsOwn(frequency) =>
                $"It stays on its owner's frequency of {link.Outputs.Frequency / 1e6:0.###} MHz, "
                    + $"and was asked for {frequency / 1e6:0.###}.",
            _ => null,
        };
        if (mistake is not null)
        {
            throw new BadInputException(mistake);
        }

        ExperimentPlan plan = ExperimentPlan.Parse(request.Plan.GetRawText());
        RefuseTransports(plan);
        plan = Fit(plan with { ChannelWidth = request.Width }, keepBackOff: !transmits).Validate();
        Roles.Choose(plan, Abilities, request.Role, hasPeer: true);
        return plan;
    }

    private bool IsOwn(double frequency) =>
        Math.Abs(frequency - link.Outputs.Frequency ?? double.NaN) <= FrequencyToleranceHz;
}
