using Radio.Link;

namespace Radio.Experiments;

/// <summary>What a link can do. Each reason is null where it can.</summary>
internal sealed record LinkAbilities(string? CannotSend, string? CannotReceive)
{
    /// <summary>What is sent goes out of a radio.</summary>
    public bool Radiates { get; init; }

    public bool HalfDuplex { get; init; }

    /// <summary>The role to take if none is asked for; null if the user must say.</summary>
    public ExperimentRole? Usual { get; init; }

    /// <summary>What a daemon's open streams allow.</summary>
    public static LinkAbilities Of(bool canSend, bool canReceive, LinkRadio? radio) =>
        new(
            canSend
                ? null
                : "Transmission is off, or the daemon has nowhere to send samples. Switch it on, or choose the role 'receive'.",
            canReceive ? null : "The daemon has no samples to receive. Choose the role 'transmit'."
        )
        {
            Radiates = radio is not null,
            HalfDuplex = radio is { Device.FullDuplex: false },
            Usual = (canSend, canReceive) switch
            {
                (_, false) => ExperimentRole.Transmit,
                (false, _) => ExperimentRole.Receive,
                _ => ExperimentRole.Both,
            },
        };

    /// <summary>What the plan's own transports allow, known without opening them.</summary>
    public static LinkAbilities Of(ExperimentPlan plan, bool hasPeer, ExperimentRole? wanted)
    {
        bool builtIn = !plan.NamesTransport && !hasPeer && wanted is (null or ExperimentRole.Both);
        bool canSend = builtIn || plan.IqOut is not null || plan.NamesDevice;
        bool canReceive = builtIn || plan.IqIn is not null || plan.NamesDevice;
        return new(
            canSend ? null : "Transmitting needs --iq-out or --device.",
            canReceive ? null : "Receiving needs --iq-in or --device."
        )
        {
            Radiates = plan is { NamesDevice: true, IqOut: null },
            Usual = (canSend, canReceive) switch
            {
                (true, false) => ExperimentRole.Transmit,
                (false, _) => ExperimentRole.Receive,
                _ when hasPeer || ExperimentLink.IsFile(plan.IqIn) => ExperimentRole.Receive,
                _ => plan.NamesDevice ? null : ExperimentRole.Both,
            },
        };
    }
}
