using Radio.Soapy;

namespace Radio.Experiments;

/// <summary>What a run was measured on, so that a simulation cannot pass for a run over the air.</summary>
internal sealed record LinkDescription(bool Simulated, string Text)
{
    public static LinkDescription Of(ExperimentResult result)
    {
        ExperimentPlan plan = result.GivenPlan;
        RadioSettings[] radios = [.. result.Radios];
        return plan switch
        {
            _ when radios.Length > 0 => Of(radios),
            { Amplify: true } => new(true, $"simulated, on the built-in channel {plan.Channel} with an amplifier"),
            { Channel: not null } => new(true, $"simulated, on the built-in channel {plan.Channel}"),
            _ when ExperimentLink.IsFile(plan.IqIn) => new(false, $"the recording {plan.IqIn}"),
            _ => Of(radios),
        };
    }

    /// <summary>A link outside this process, through these radios if any.</summary>
    public static LinkDescription Of(IReadOnlyList<RadioSettings> radios) =>
        radios switch
        {
            [] => new(false, "an outside channel"),
            _ when radios.Any(IsVirtual) => new(true, "simulated, on the virtual radio"),
            _ => new(false, "radios through SoapySDR"),
        };

    private static bool IsVirtual(RadioSettings radio) =>
        radio.Device.Split(',').Any(argument => argument.Replace(" ", "") == "driver=virtual");
}
