using Radio.Phy;

namespace Radio.Experiments;

/// <summary>Finds the settings of a plan that contradict each other, or have no effect.</summary>
internal static class PlanChecks
{
    /// <summary>A warning if the plan sets up a radio that it does not use. A recording's plan may well do so.</summary>
    public static string? IdleRadioSettings(this ExperimentPlan plan)
    {
        // Beside an IQ address, a frequency may be meant as a label.
        PlanOptions given = PlanOptions.Of(plan);
        string[] idle =
        [
            .. from key in PlanFormat.Keys
            where
                key.ValueIn(given) is not null
                && (key.RadioOnly || (key.Key == nameof(given.Frequency) && !plan.NamesTransport))
            select key.Field,
        ];
        string link = plan.NamesTransport ? "no radio is used" : "this run is simulated";
        return idle.Length == 0 || plan.NamesDevice || ExperimentLink.IsFile(plan.IqIn)
            ? null
            : $"Without --device, {link}, and these settings have no effect: {string.Join(", ", idle)}.";
    }

    /// <summary>Refuses settings that cannot go together.</summary>
    public static ExperimentPlan Validate(this ExperimentPlan plan)
    {
        if (plan.Arms.Count is 0 or > ExperimentPlan.MaxArms)
        {
            throw new BadInputException(
                $"An experiment takes 1 to {ExperimentPlan.MaxArms} modes, not {plan.Arms.Count}."
            );
        }

        if (plan.Arms.FirstOrDefault(arm => arm.Mode.Bandwidth != plan.Bandwidth) is Arm other)
        {
            throw new BadInputException(
                $"'{plan.Arms[0].Name}' and '{other.Name}' differ in bandwidth, "
                    + "so they cannot take turns in one stream. Run them apart and compare with 'radio report'."
            );
        }

        foreach (Arm arm in plan.Arms)
        {
            Transmitter.SampleCount(arm.Mode, plan.Payload);
        }

        if (
            plan.Names.Count > plan.Arms.Count
            || plan.Names.Any(name => name.Length is 0 or > ExperimentPlan.LongestName)
        )
        {
            throw new BadInputException(
                $"Give at most one name for each of the {plan.Arms.Count} arms, of 1 to {ExperimentPlan.LongestName} characters."
            );
        }

        if (plan.ChannelWidth > plan.Bandwidth)
        {
            throw new BadInputException(
                $"A channel width of {plan.ChannelWidth / 1e6} MHz is more than the {plan.Bandwidth / 1e6} MHz of these modes."
            );
        }

        plan.Sampling.Validate("sample_rate");
        plan.Channel?.Fading?.RequireWidth(plan.Width);
        if (plan.Amplify && !plan.NetGain)
        {
            throw new BadInputException(
                "amplify uses the back-offs that net_gain finds. Give both, or an amplifier in the channel."
            );
        }

        if (plan.NetGain && plan.Channel?.AmplifierBackOffDb is not null)
        {
            throw new BadInputException(
                "net_gain finds each arm's back-off itself. Leave amplifier out of the channel."
            );
        }

        if (plan.Levels is not null && plan.Channel is not null)
        {
            throw new BadInputException(
                "levels are for a radio or an outside channel. With the built-in channel, give snr."
            );
        }

        if (plan.Levels is [double highest, ..] && highest > -plan.BackOffDb)
        {
            throw new BadInputException(
                $"levels: {highest} dBFS is above the back-off of {plan.BackOffDb} dB. Lower the levels, or back_off."
            );
        }

        return plan;
    }
}
