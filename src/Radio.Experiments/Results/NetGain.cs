namespace Radio.Experiments;

/// <summary>
/// Charges each arm for its amplifier. The saturation power that an arm needs is its level plus its back-off, so the
/// saving in that power is the gain less the difference in back-off.
/// </summary>
internal static class NetGain
{
    public static GainSummary Add(GainSummary gain, ExperimentResult result, int arm)
    {
        double? charge = result.Arms[arm].Drive?.BackOffDb - result.Arms[0].Drive?.BackOffDb;
        return gain with
        {
            NetGainDb = ExperimentSummary.Round(gain.GainDb - charge),
            NetLowDb = ExperimentSummary.Round(gain.LowDb - charge),
            NetHighDb = ExperimentSummary.Round(gain.HighDb - charge),
            IdealNetGainDb = ExperimentSummary.Round(gain.IdealGainDb - charge),
        };
    }

    public static string? Text(GainSummary gain) =>
        gain.NetGainDb is null
            ? null
            : $"Net of the amplifier's back-off, the gain is {gain.NetGainDb:0.00} dB ({gain.NetLowDb:0.00} to {gain.NetHighDb:0.00})"
                + (gain.IdealNetGainDb is null ? "." : $", and {gain.IdealNetGainDb:0.00} dB with an ideal receiver.");
}
