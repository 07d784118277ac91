using System.Numerics;
using System.Runtime.InteropServices;
using Radio.Host.Cli;
using Radio.Shaping;
using Radio.Shaping.Ccdm;

namespace Radio.Host.ShaperStudy;

/// <summary>What <c>radio shaper</c> prints. Counts and indices are strings, because JSON readers round large numbers.</summary>
internal sealed record ShaperReport(string Kind, int Ask, int N, int K, int Emax, string Sequences)
{
    public double Rate { get; init; }

    public double AverageEnergy { get; init; }

    public double EnergyInUse { get; init; }

    public double GainDb { get; init; }

    public double GainInUseDb { get; init; }

    public double RateLoss { get; init; }

    public required IReadOnlyList<double> Pmf { get; init; }

    public required IReadOnlyList<double> PmfInUse { get; init; }

    public long? StorageBits { get; init; }

    public long? BitOperations { get; init; }

    public long MemoryBytes { get; init; }

    public IReadOnlyList<int>? Composition { get; init; }

    public string? Index { get; init; }

    public int[]? Amplitudes { get; init; }

    public int ShapedBits { get; init; }

    /// <summary>Null for an amplitude that is left out.</summary>
    public IReadOnlyList<int?>? Weights { get; init; }

    public double Kurtosis { get; init; }

    public required IReadOnlyList<double> TargetPmf { get; init; }

    public double Divergence { get; init; }

    public static BigInteger ToInteger(ReadOnlySpan<ulong> limbs) =>
        new(MemoryMarshal.AsBytes(limbs), isUnsigned: true);

    /// <summary>A <paramref name="target"/> is that of the inner shaper.</summary>
    public static ShaperReport Of(ShaperRequest request, Shaper shaper, double[]? target)
    {
        var figures = new ShaperFigures(shaper);
        ShaperComplexity? complexity = figures.Complexity(request.Algorithm, request.Mantissa);
        Shaper inner = (shaper as PartialShaper)?.Inner ?? shaper;
        double[] wanted = figures.Target(target);
        return new(request.Kind, shaper.Ask, shaper.Length, shaper.Bits, shaper.MaxEnergy, $"{ToInteger(shaper.Count)}")
        {
            Rate = figures.Rate,
            AverageEnergy = figures.AverageEnergy,
            EnergyInUse = shaper.EnergyInUse,
            GainDb = figures.GainDb,
            GainInUseDb = figures.GainInUseDb,
            RateLoss = figures.RateLoss,
            Pmf = figures.Pmf,
            PmfInUse = shaper.Pmf,
            StorageBits = complexity?.StorageBits,
            BitOperations = complexity?.BitOperations,
            MemoryBytes = shaper.Bytes,
            Composition = (inner as CcdmShaper)?.Composition,
            ShapedBits = inner.Alphabet.BitsPerAmplitude,
            Weights = request
                .Weights?.Select(weight => weight == AmplitudeWeights.LeftOut ? (int?)null : weight)
                .ToArray(),
            Kurtosis = figures.Kurtosis,
            TargetPmf = wanted,
            Divergence = figures.DivergenceFrom(wanted),
        };
    }

    public void Show(Terminal terminal)
    {
        terminal.WriteJson(this);
        terminal.WriteTable([$"{Kind}, {Ask}-ASK, N = {N}", "Whole code", "Sequences in use"], Rows());
        if (Amplitudes is not null)
        {
            terminal.WriteLine($"index       {Index}");
            terminal.WriteLine($"amplitudes  {string.Join(",", Amplitudes)}");
        }
    }

    private IEnumerable<string[]> Rows()
    {
        int group = Ask / 2 >> ShapedBits;
        string measure = Weights is null ? "energy" : "total weight";
        yield return ["Bits k", $"{K}", ""];
        yield return [group > 1 ? $"Maximum inner {measure}" : $"Maximum {measure}", $"{Emax}", ""];
        yield return ["Sequences", Sequences.Length <= 20 ? Sequences : $"2^{Rate * N:F3}", $"2^{K}"];
        yield return ["Rate, bit/amplitude", $"{Rate:F4}", $"{(double)K / N:F4}"];

        // The members of a group are equally likely.
        string Text(IEnumerable<double> pmf) =>
            string.Join(" ", pmf.Chunk(group).Select(members => $"{members.Sum():F4}"));
        yield return [group > 1 ? $"Pmf of groups of {group}" : "Pmf of 1, 3, ...", Text(Pmf), Text(PmfInUse)];
        yield return ["Average energy", $"{AverageEnergy:F3}", $"{EnergyInUse:F3}"];
        yield return ["Shaping gain, dB", $"{GainDb:F3}", $"{GainInUseDb:F3}"];
        yield return ["Rate loss, bit/amplitude", $"{RateLoss:F4}", ""];
        yield return ["Kurtosis", "", $"{Kurtosis:F3}"];
        yield return ["Divergence from the target, bit", "", $"{Divergence:0.00e0}"];
        if (Composition is not null)
        {
            yield return ["Composition", string.Join(",", Composition), ""];
        }

        if (Weights is not null)
        {
            yield return
            [
                "Weights",
                AmplitudeWeights.Text(Weights.Select(weight => weight ?? AmplitudeWeights.LeftOut), ','),
                "",
            ];
        }

        if (StorageBits is long storage)
        {
            yield return ["Storage bound", $"{storage} bits ({storage / 8000.0:F1} kB)", ""];
            yield return ["Bit operations a dimension", $"{BitOperations}", ""];
        }

        yield return ["Tables in this program", $"{MemoryBytes / 1000.0:F1} kB", ""];
    }
}
