namespace Radio.Experiments;

/// <summary>Names the faults whose marks the receiver found at the top of the sweep. It never looks at the plan's channel.</summary>
internal static class LikelyCause
{
    private const int PointsUsed = 4;

    // Noise alone leaves each share under 0.02.
    private const double LeastShare = 0.035;

    // Each fault leaves a little of the others' marks too.
    private const double LeastOfLargest = 0.5;

    // One disturbed gap may be a glitch.
    private const int FewestBursts = 2;
    private const double SteadyToneDb = 8;

    public static string Of(ExperimentResult result)
    {
        Observation[] all =
        [
            .. result
                .ObservedSweep.Where(point => !point.Counts.Cut)
                .OrderByDescending(point => point.Counts.LevelDb)
                .Select(point => point.Seen),
        ];
        if (
            ErrorShares.Mean([.. all.Select(seen => seen.Errors).OfType<ErrorShares>().Take(PointsUsed)])
            is not ErrorShares shares
        )
        {
            return "The run holds no measurement of the cause.";
        }

        List<string> causes =
        [
            .. Faults(shares),
            .. Interference([.. all.Select(seen => seen.Noise).OfType<GapNoise>()]),
        ];
        if (result.Points.Any(point => point.Gaps + point.Underflows > 0))
        {
            causes.Add("samples that the transport dropped");
        }

        return causes.Count == 0
            ? "The errors bear no known fault's mark. 'radio measure' on a recording tells more."
            : $"Likely cause: {string.Join(", and ", causes)}.";
    }

    private static IEnumerable<string> Faults(ErrorShares shares)
    {
        (double Share, string Name)[] faults =
        [
            (shares.Compression, "compression in an amplifier or an overloaded receiver"),
            (shares.PhaseNoise, "phase noise"),
            (shares.Image, "IQ imbalance"),
            (shares.Echoes, "echoes past the guard interval"),
            (shares.Motion, "a channel that moves within a frame"),
            (shares.Quantisation, "quantisation"),
        ];
        double least = Math.Max(LeastShare, LeastOfLargest * faults.Max(fault => fault.Share));
        return faults
            .Where(fault => fault.Share >= least)
            .OrderByDescending(fault => fault.Share)
            .Select(fault => fault.Name);
    }

    private static IEnumerable<string> Interference(GapNoise[] noise)
    {
        if (noise.Sum(gaps => gaps.Disturbed) is >= FewestBursts and int bursts)
        {
            yield return $"interference, in {100.0 * bursts / noise.Sum(gaps => gaps.Gaps):0.#} % of the gaps between frames";
        }

        if (
            noise.MaxBy(gaps => gaps.Gaps)?.SpectrumDb is { } spectrum
            && spectrum.Max() > spectrum.Order().ElementAt(spectrum.Count / 2) + SteadyToneDb
        )
        {
            yield return "steady interference on some subcarriers";
        }
    }
}
