using Radio.Input;

namespace Radio.Experiments;

/// <summary>Decides what a process does in an experiment, for the command and the daemon alike.</summary>
internal static class Roles
{
    public static ExperimentRole Parse(string typed) =>
        Enum.Parse<ExperimentRole>(
            KnownNames.Resolve(typed, ["transmit", "receive", "both"], "role"),
            ignoreCase: true
        );

    /// <summary>As users type it.</summary>
    public static string Name(this ExperimentRole role) => role.ToString().ToLowerInvariant();

    public static ExperimentRole Opposite(this ExperimentRole role) =>
        role == ExperimentRole.Transmit ? ExperimentRole.Receive : ExperimentRole.Transmit;

    /// <summary>The role, unless the link or the plan rules it out.</summary>
    /// <param name="plan">The plan to run.</param>
    /// <param name="link">What the link can do.</param>
    /// <param name="wanted">The role asked for, if any.</param>
    /// <param name="hasPeer">Another process takes the other role, and the two can talk.</param>
    public static ExperimentRole Choose(ExperimentPlan plan, LinkAbilities link, ExperimentRole? wanted, bool hasPeer)
    {
        ExperimentRole role = wanted
            ?? link.Usual
            ?? throw new BadInputException(
                "With a radio, say what this PC does: --role transmit, receive or both. "
                    + "Only transmit and both switch transmission on."
            );
        string? mistake = (hasPeer ? PeerMistake(plan, role) : null) ?? LinkMistake(plan, link, role, hasPeer);
        return mistake is null ? role : throw new BadInputException(mistake);
    }

    private static string? PeerMistake(ExperimentPlan plan, ExperimentRole role)
    {
        if (role == ExperimentRole.Both)
        {
            return "With --peer the daemon there takes one role. Give --role transmit or receive for this side.";
        }

        return plan.Channel is not null || plan.Overclocked
            ? "A run with --peer takes no built-in channel, and no version 1 plan with a raised sample rate."
            : null;
    }

    private static string? LinkMistake(ExperimentPlan plan, LinkAbilities link, ExperimentRole role, bool hasPeer)
    {
        bool sends = role != ExperimentRole.Receive;
        bool receives = role != ExperimentRole.Transmit;
        bool backChannel = hasPeer || role == ExperimentRole.Both;
        bool usesFile = (sends && ExperimentLink.IsFile(plan.IqOut)) || (receives && ExperimentLink.IsFile(plan.IqIn));
        return link switch
        {
            { CannotSend: string reason } when sends => reason,
            { CannotReceive: string reason } when receives => reason,
            { HalfDuplex: true } when sends && receives =>
                "This radio is half duplex and cannot hear itself. Use two radios, with the roles transmit and receive.",
            _ when backChannel && usesFile =>
                "A file cannot answer a first pass. Write it with --role transmit, then read it with --role receive.",

            { Radiates: true } when sends && plan.Channel is not null =>
                "The built-in channel would send its noise over the air. Leave out channel when using a radio.",
            { Radiates: true } when sends && plan is { NamesDevice: true, Radio.Frequency: null } =>
                "Nothing is radiated until you give --frequency.",
            _ when !backChannel && plan is { Snr: not null, SweepLevels: null } =>
                "With no back channel the transmitter cannot know the SNR. "
                    + "Give levels in dBFS, or find them with --first-pass.",
            _ => null,
        };
    }
}
