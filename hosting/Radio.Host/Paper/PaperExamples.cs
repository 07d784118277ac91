using Radio.Pas.Design;
using Radio.Phy;
using Radio.Shaping;
using Radio.Shaping.Ccdm;
using Radio.Shaping.Trellises;

namespace Radio.Host.Paper;

/// <summary>A value as the paper prints it, beside ours.</summary>
internal sealed record PaperValue(string Quantity, string Paper, string Ours, string Note = "");

internal sealed record PaperExample(string Title, IReadOnlyList<PaperValue> Values);

/// <summary>The paper's numeric examples that need no simulation. Only the paper's side of each row is written down.</summary>
internal static class PaperExamples
{
    private static readonly ShaperRequest Running = new("ess", 8, 96) { Bits = 168 };
    private static readonly ShaperRequest Small = new("ess", 8, 4) { MaxEnergy = 28 };

    public static IReadOnlyList<PaperExample> Compute() =>
        [SphereAgainstComposition(), SmallTrellis(), Complexity(), BoundedPrecision(), Redundancy(), FairComparison()];

    /// <summary>The paper's table of the sphere with N = 4 and Emax = 28: index, sequence, energy, and whether 4 bits reach it.</summary>
    public static IEnumerable<string[]> SmallSphere()
    {
        FullTrellis trellis = SmallCounts();
        int bits = trellis.BitLength(0, trellis.MaxBudget) - 1;
        var levels = new byte[trellis.Length];
        for (ulong index = 0; index < trellis.Count(0, trellis.MaxBudget)[0]; index++)
        {
            trellis.Unrank(trellis.MaxBudget, [index], levels);
            yield return
            [
                $"{index}",
                Amplitudes(levels),
                $"{Alphabet.Energy(levels.Length, Alphabet.Weight(levels))}",
                index >> bits == 0 ? "yes" : "no",
            ];
        }
    }

    /// <summary>The parameters of ESS on 16-ASK at 8/3 bits an amplitude.</summary>
    public static IEnumerable<string[]> LdpcShapers() =>
        from length in (int[])[6, 54, 162]
        let figures = Figures(new ShaperRequest("ess", 16, length) { Bits = length * 8 / 3 })
        select new[]
        {
            $"{length}",
            $"{figures.Shaper.MaxEnergy}",
            $"{figures.Shaper.Bits}",
            $"{figures.Rate:F4}",
            $"{figures.AverageEnergy:F2}",
            $"{figures.GainDb:F3}",
        };

    private static PaperExample SphereAgainstComposition()
    {
        ShaperFigures sphere = Figures(Running);
        ShaperFigures printed = Figures(Running with { Kind = "ccdm", Composition = [37, 30, 19, 10] });
        ShaperFigures best = Figures(Running with { Kind = "ccdm" });
        ShaperFigures longSphere = Figures(Running with { Length = 216, Bits = 378 });
        ShaperFigures longBest = Figures(Running with { Kind = "ccdm", Length = 216, Bits = 378 });
        return new(
            "Sphere against constant composition: 8-ASK at 1.75 bits an amplitude",
            [
                new("N = 96, sphere: Emax", "1120", $"{sphere.Shaper.MaxEnergy}"),
                new("N = 96, sphere: Rs", "1.7503", $"{sphere.Rate:F4}"),
                new("N = 96, sphere: average energy", "1096.9", $"{sphere.AverageEnergy:F2}"),
                new("N = 96, sphere: shaping gain, dB", "1.11", $"{sphere.GainDb:F3}"),
                new(
                    "N = 96, composition",
                    "37,30,19,10",
                    Composition(best),
                    $"The search finds one of less energy: {best.AverageEnergy:F0}. The rows and curves below use the paper's."
                ),
                new("N = 96, composition: energy", "1272", $"{printed.AverageEnergy:F0}"),
                new(
                    "N = 96, composition: shaping gain, dB",
                    "0.47",
                    $"{printed.GainInUseDb:F3}",
                    $"At the 168 bits in use. At the whole code's rate it is {printed.GainDb:F3}."
                ),
                new("N = 96, sphere ahead by, dB", "0.64", $"{sphere.GainInUseDb - printed.GainInUseDb:F3}"),
                new(
                    "N = 96, ratio of rate losses",
                    "almost 5",
                    $"{printed.RateLoss / sphere.RateLoss:F2}",
                    $"{printed.RateLoss:F4} against {sphere.RateLoss:F4} bits an amplitude."
                ),
                new("N = 216, composition", "89,69,40,18", Composition(longBest)),
                new("N = 216, composition: energy", "2592", $"{longBest.AverageEnergy:F0}"),
                new("N = 216, sphere: Emax", "2456", $"{longSphere.Shaper.MaxEnergy}"),
                new(
                    "N = 216, sphere: average energy",
                    "2432",
                    $"{longSphere.AverageEnergy:F2}",
                    "Exact counts do not give the paper's value."
                ),
                new("N = 216, sphere ahead by, dB", "0.28", $"{longSphere.GainInUseDb - longBest.GainInUseDb:F3}"),
            ]
        );
    }

    private static PaperExample SmallTrellis()
    {
        FullTrellis trellis = SmallCounts();
        ShaperFigures whole = Figures(Small);
        ShaperFigures pruned = Figures(Small with { Kind = "oess" });
        ulong Paths(int position, int energy) =>
            trellis.Count(position, trellis.MaxBudget - (energy - position) / 8)[0];
        var index = new ulong[1];
        whole.Shaper.TryDeshape([0, 1, 0, 1], index);
        return new(
            "The trellis for 8-ASK, N = 4 and Emax = 28",
            [
                new("Sequences", "19", $"{Paths(0, 0)}"),
                new("Paths from node (3, 11)", "2", $"{Paths(3, 11)}"),
                new("Paths from node (2, 2)", "6", $"{Paths(2, 2)}"),
                new("Pmf, in nineteenths", "11, 7, 1, 0", string.Join(", ", whole.Pmf.Select(p => $"{19 * p:F0}"))),
                new(
                    "Average energy",
                    "20.84",
                    $"{whole.AverageEnergy:F3}",
                    $"Over the 16 sequences in use it is {whole.Shaper.EnergyInUse:F1}."
                ),
                new("Index of 1,3,1,3", "7", $"{index[0]}"),
                new("Pruned: sequences", "17", $"{pruned.Shaper.Count[0]}"),
                new("Pruned: average energy", "20", $"{pruned.AverageEnergy:F3}"),
            ]
        );
    }

    private static PaperExample Complexity()
    {
        ShaperFigures running = Figures(Running);
        ShaperFigures shell = Figures(new ShaperRequest("shell", 8, 32) { MaxEnergy = 408 });
        ShaperFigures table = Figures(new ShaperRequest(ShaperRequest.LookUpTable, 16, 6) { Bits = 16 });
        return new(
            "Storage and bit operations a dimension, at full precision",
            [
                new("ESS, N = 96: storage, kB", "264", Kilobytes(Cost(running))),
                new("ESS, N = 96: bit operations", "507", $"{Cost(running).BitOperations}"),
                new(
                    "Laroia, N = 96: bit operations",
                    "slightly more",
                    $"{Cost(running, ShaperKind.Laroia).BitOperations}"
                ),
                new(
                    "Shell mapping, N = 96: bit operations",
                    "millions",
                    $"{Cost(running, ShaperKind.ShellMapping).BitOperations}"
                ),
                new("Shell mapping, N = 32, Emax = 408: k", "56", $"{shell.Shaper.Bits}"),
                new("Shell mapping, N = 32: Rs", "1.7557", $"{shell.Rate:F4}"),
                new("Shell mapping, N = 32: average energy", "384", $"{shell.AverageEnergy:F2}"),
                new(
                    "Shell mapping, N = 32: bit operations",
                    "155952",
                    $"{Cost(shell, ShaperKind.ShellMapping).BitOperations}"
                ),
                new("Look-up table, 16-ASK, N = 6: storage, kB", "147", Kilobytes(Cost(table))),
            ]
        );
    }

    private static PaperExample BoundedPrecision()
    {
        const int Mantissa = 12;
        ShaperFigures rounded = Figures(Running with { Bits = null, MaxEnergy = 1120, Mantissa = Mantissa });
        ShaperFigures small = Figures(new ShaperRequest("ess", 16, 6) { Bits = 16, Mantissa = 10 });
        return new(
            "Bounded precision",
            [
                new("N = 96, 12-bit mantissa: k", "168", $"{rounded.Shaper.Bits}"),
                new("N = 96, 12-bit mantissa: Rs", "1.7500", $"{rounded.Rate:F5}"),
                new(
                    "N = 96, 12-bit mantissa: average energy",
                    "1097.1",
                    $"{rounded.AverageEnergy:F2}",
                    "Ours counts every position of every path that the rounded trellis keeps."
                ),
                new("N = 96, 12-bit mantissa: storage, kB", "31.3", Kilobytes(Cost(rounded, mantissa: Mantissa))),
                new(
                    "N = 96, 12-bit mantissa: bit operations",
                    "36",
                    $"{Cost(rounded, mantissa: Mantissa).BitOperations}"
                ),
                new(
                    "16-ASK, N = 6, 10-bit mantissa: storage, bits",
                    "4277",
                    $"{Cost(small, mantissa: 10).StorageBits}"
                ),
            ]
        );
    }

    private static PaperExample Redundancy()
    {
        static IEnumerable<PaperValue> Rows(
            int ask,
            double rate,
            DesignChannel channel,
            string entropy,
            string codeRate,
            string gainDb
        )
        {
            var curve = new GapCurve(ask, rate, channel);
            string setting = $"{ask}-ASK, Rt {rate}, {channel.Name}";
            return
            [
                new($"{setting}: best H(X)", entropy, $"{curve.Best.Entropy:F2}"),
                new($"{setting}: code rate", codeRate, $"{curve.Best.CodeRate:F3}"),
                new($"{setting}: gain, dB", gainDb, $"{curve.GainDb:F2}"),
            ];
        }

        const string Unstated = "not stated";
        return new(
            "The best split between shaping and coding",
            [
                .. Rows(8, 1.5, DesignChannel.Awgn, "2.25", "3/4", "0.97"),
                .. Rows(8, 1.5, DesignChannel.Rician, Unstated, Unstated, Unstated),
                .. Rows(8, 1.5, DesignChannel.Rayleigh, "2.65", "0.62", "0.56"),
                .. Rows(8, 2.25, DesignChannel.Awgn, "2.75", "5/6", Unstated),
                .. Rows(16, 3, DesignChannel.Awgn, "3.6", "0.85", Unstated),
            ]
        );
    }

    private static PaperExample FairComparison()
    {
        static string Parts(Mode mode) => $"{mode.Spec.Gamma} + {mode.Scheme.ShapingRate}";
        return new(
            "Equal rates for a fair comparison: data in the signs (gamma) + data in the amplitudes (k / N)",
            [
                new("Uniform 8-ASK, code rate 3/4: Rt", "2.25", $"{PaperCurves.ConvolutionalUniform.Mode.Spec.Rate}"),
                new(
                    "Rt 2.25 on 16-ASK, code rate 3/4",
                    "0 + 2.25",
                    Parts(Mode.Parse("pas,qam=256,code-rate=3/4,rate=2.25"))
                ),
                new("Rt 2.25 on 8-ASK, code rate 5/6", "0.5 + 1.75", Parts(PaperCurves.ConvolutionalEss.Mode)),
                new("Rt 3 on 16-ASK, code rate 5/6", "1/3 + 8/3", Parts(PaperCurves.Ldpc[^1].Mode)),
            ]
        );
    }

    private static FullTrellis SmallCounts() =>
        new(new Alphabet(Small.Ask), Small.Length, (Small.MaxEnergy!.Value - Small.Length) / 8, Region.Sphere);

    private static ShaperFigures Figures(ShaperRequest request) => new(request.Build());

    private static ShaperComplexity Cost(ShaperFigures figures, ShaperKind kind = ShaperKind.Ess, int mantissa = 0) =>
        figures.Complexity(kind, mantissa)!.Value;

    private static string Kilobytes(ShaperComplexity cost) => $"{cost.StorageBits / 8000.0:F1}";

    private static string Composition(ShaperFigures figures) =>
        string.Join(",", ((CcdmShaper)figures.Shaper).Composition);

    private static string Amplitudes(byte[] levels) =>
        string.Join(",", levels.Select(level => Alphabet.Amplitude(level)));
}
