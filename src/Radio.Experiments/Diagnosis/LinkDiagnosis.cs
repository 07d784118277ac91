namespace Radio.Experiments;

/// <summary>Why a link does not work: what the receiver saw, and what to change.</summary>
internal sealed record LinkDiagnosis(string Facts, string Advice)
{
    // At the usual back-off of 12 dB, under one stretch in a thousand reaches full scale.
    private const double MostClippedShare = 0.1;

    // Gaussian samples at this level pass full scale on I or Q about three times in a thousand.
    private const double HighestMarkerDb = -7;

    // Under the noise of a 12-bit converter: the receiver's own noise does not even show.
    private const double DeafDb = -75;

    // The short training resolves two subcarriers of the 64, and the estimate from the spectrum is rough.
    private const double LargestOffsetShare = 1.5 / 64;

    // Frames fill 52 subcarriers of 64, so one in the next narrower channel shows as 0.41 of ours.
    private const double NarrowestShare = 0.55;

    // Noise passes for a preamble now and then.
    private const int FewestPreambles = 3;

    public static LinkDiagnosis Of(LinkReading reading, ExperimentPlan plan) =>
        reading.Samples == 0
            ? new("No samples arrive.", "Check the radio, or that the sender runs and its address.")
            : new(Describe(reading, plan), Advise(reading, plan));

    public override string ToString() => $"{Facts} {Advice}";

    private static bool HasSignal(LinkReading reading) =>
        reading.StrongestDb - reading.NoiseDb >= InputMeter.SignalMarginDb;

    private static bool IsMistuned(LinkReading reading, ExperimentPlan plan) =>
        reading.Frames == 0 && Math.Abs(reading.SignalOffsetHz ?? 0) > LargestOffsetShare * plan.Width;

    private static string Describe(LinkReading reading, ExperimentPlan plan)
    {
        var facts = new List<string>();
        if (reading.StrongestDb > LinkReading.SilenceDb)
        {
            string bursts = HasSignal(reading) ? $" with bursts at {reading.StrongestDb:0}" : "";
            string clipping =
                reading.ClippedShare > 0.005 ? $"{100 * reading.ClippedShare:0} % clipping" : "no clipping";
            facts.Add($"input {reading.NoiseDb:0} dBFS{bursts}, {clipping}");
        }

        facts.Add($"{reading.Preambles} preambles, {reading.Headers} headers, {reading.Frames} frames");
        if (reading.MarkerLevelDb is double level)
        {
            facts.Add($"markers at {level:0} dBFS and {reading.SnrDb:0} dB SNR");
            facts.Add($"carrier offset {reading.CarrierOffsetHz / 1e3:0.0} kHz");
        }
        else if (IsMistuned(reading, plan))
        {
            facts.Add($"carrier offset about {reading.SignalOffsetHz / 1e6:0.0} MHz");
        }

        return $"Seen: {string.Join("; ", facts)}.";
    }

    private static string Advise(LinkReading reading, ExperimentPlan plan) =>
        reading switch
        {
            { ClippedShare: > MostClippedShare } or { MarkerLevelDb: > HighestMarkerDb } =>
                "The receiver is overloaded: lower --rx-gain, or add attenuation.",
            { MarkerLevelDb: not null } =>
                "That is too weak or too distorted for these modes: raise --tx-gain, and if the SNR does not follow, lower it.",
            { Frames: > 0 } =>
                "Only other stations' frames arrive: check that the transmitter runs, and choose an empty channel.",
            _ when HasSignal(reading) && reading.SignalWidthHz < NarrowestShare * plan.Width =>
                "The signal is narrower than this channel: give both sides the same bandwidth.",
            _ when IsMistuned(reading, plan) =>
                "The signal is off centre: give both sides the same --frequency, and check their reference clocks.",
            { Preambles: >= FewestPreambles } =>
                "Frames arrive too weak or too distorted to read: raise --tx-gain by 10 dB, or take attenuation out.",
            _ when HasSignal(reading) =>
                "The bursts are not frames of this width: give both sides the same frequency and bandwidth, or choose an empty channel.",
            { StrongestDb: < DeafDb } =>
                "The input is all but silent: raise --rx-gain, and check the antenna port and that the transmitter runs.",
            _ =>
                "There is only noise: if the transmitter runs, check the frequency and ports, then raise --tx-gain by 10 dB.",
        };
}
