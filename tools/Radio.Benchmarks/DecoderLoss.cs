using Radio.Coding;

namespace Radio.Benchmarks;

/// <summary>
/// Measures how many decibels the radio's integer decoders lose to floating-point ones, on the same frames and noise.
/// </summary>
internal static class DecoderLoss
{
    // Each pair of SNRs brackets the target frame error rate.
    private static readonly Case[] Cases =
    [
        new("Viterbi 64-QAM 2/3 awgn", () => new ViterbiTrial(CodeRate.TwoThirds, "awgn"), 1e-2, 16.8, 17.4),
        new("Viterbi 64-QAM 3/4 awgn", () => new ViterbiTrial(CodeRate.ThreeQuarters, "awgn"), 1e-2, 18.2, 18.7),
        new("Viterbi 64-QAM 5/6 awgn", () => new ViterbiTrial(CodeRate.FiveSixths, "awgn"), 1e-2, 19.6, 20.2),
        new("Viterbi 64-QAM 3/4 rayleigh", () => new ViterbiTrial(CodeRate.ThreeQuarters, "rayleigh"), 1e-2, 24, 25),
        new(
            "Viterbi 64-QAM 5/6 hiperlan2-a",
            () => new ViterbiTrial(CodeRate.FiveSixths, "hiperlan2-a"),
            1e-2,
            30.5,
            33.5
        ),
        new("LDPC (648,540)", () => new LdpcTrial(LdpcCode.Get(648, CodeRate.FiveSixths)), 1e-3, 4.15, 4.4),
        new("LDPC (1296,864)", () => new LdpcTrial(LdpcCode.Get(1296, CodeRate.TwoThirds)), 1e-3, 2.5, 2.7),
        new("LDPC (1944,972)", () => new LdpcTrial(LdpcCode.Get(1944, CodeRate.Half)), 1e-3, 1.5, 1.75),
    ];

    public static void Print(string filter)
    {
        const int ErrorsAtTarget = 300;
        foreach (Case test in Cases.Where(test => test.Name.Contains(filter, StringComparison.OrdinalIgnoreCase)))
        {
            int frames = (int)(ErrorsAtTarget / test.Target);
            ITrial trial = test.Create();
            (int Reference, int Radio) low = CountErrors(trial, test.LowDb, frames),
                high = CountErrors(trial, test.HighDb, frames);
            string outcome = "target not bracketed";
            if (
                Math.Min(low.Reference, low.Radio) > ErrorsAtTarget
                && Math.Max(high.Reference, high.Radio) < ErrorsAtTarget
            )
            {
                double Crossing(double more, double fewer) =>
                    double.Lerp(test.LowDb, test.HighDb, Math.Log(more / ErrorsAtTarget) / Math.Log(more / fewer));
                double reference = Crossing(low.Reference, high.Reference),
                    radio = Crossing(low.Radio, high.Radio);
                outcome =
                    $"{test.Target:0e0} at {reference:F3} dB in floating point, "
                    + $"{radio:F3} dB in integers: loss {radio - reference:F3} dB";
            }

            Console.WriteLine(
                $"{test.Name}: {outcome}; "
                    + $"errors in {frames} frames {low} at {test.LowDb} dB, {high} at {test.HighDb} dB"
            );
        }
    }

    private static (int Reference, int Radio) CountErrors(ITrial trial, double snrDb, int frames)
    {
        (int Reference, int Radio) errors = default;
        for (int frame = 0; frame < frames; frame++)
        {
            var random = new SeededRandom(1, frame);
            (bool reference, bool radio) = trial.Fails(ref random, snrDb);
            errors.Reference += reference ? 1 : 0;
            errors.Radio += radio ? 1 : 0;
        }

        return errors;
    }

    private sealed record Case(string Name, Func<ITrial> Create, double Target, double LowDb, double HighDb);
}
