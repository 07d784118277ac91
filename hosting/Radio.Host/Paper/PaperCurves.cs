using Radio.Phy;

namespace Radio.Host.Paper;

/// <summary>One of the paper's simulations.</summary>
internal sealed record PaperCurve(string Label, Mode Mode, string Channel = "awgn")
{
    public bool IsFading => Channel != "awgn";

    public double Rate => Mode.Spec.Rate.Value;

    public int Ask => 1 << Mode.Scheme.BitsPerDimension;
}

/// <summary>A gain that the paper states: how much less SNR <paramref name="Shaped"/> needs than <paramref name="Baseline"/>.</summary>
internal sealed record PaperGain(string Setting, PaperCurve Baseline, PaperCurve Shaped, double PaperDb);

/// <summary>The settings of the paper's error-rate figures, and the gains that it reads from them.</summary>
internal static class PaperCurves
{
    private const string Fading = "hiperlan2-d";

    public static PaperCurve ConvolutionalUniform { get; } =
        new("Uniform, code rate 3/4", Mode.Parse("pas,code-rate=3/4,shaper=none"));

    public static PaperCurve ConvolutionalCcdm { get; } =
        new("CCDM, N = 96, code rate 5/6", Mode.Parse("pas,shaper=ccdm,rate=2.25,composition=37:30:19:10"));

    public static PaperCurve ConvolutionalEss { get; } =
        new("ESS, N = 96, code rate 5/6", Mode.Parse("pas,code-rate=5/6,shaper=ess,rate=2.25"));

    public static IReadOnlyList<PaperCurve> Convolutional { get; } =
    [ConvolutionalUniform, ConvolutionalCcdm, ConvolutionalEss];

    public static IReadOnlyList<PaperCurve> Ldpc { get; } =
    [
        Uniform(16, "3/4"),
        Shaped(16, "5/6", "3", 162, "ccdm"),
        Shaped(16, "5/6", "3", 6),
        Shaped(16, "5/6", "3", 54),
        Shaped(16, "5/6", "3", 162),
    ];

    /// <summary>The point that the paper singles out among those of rate against SNR.</summary>
    public static PaperCurve EightThirds { get; } = Shaped(16, "5/6", "8/3", 162);

    public static IReadOnlyList<PaperCurve> RateAgainstSnr { get; } =
    [
        .. from ask in (int[])[4, 8, 16] from codeRate in (string[])["2/3", "3/4", "5/6"] select Uniform(ask, codeRate),
        .. from rate in (string[])["1", "7/6", "4/3"] select Shaped(4, "3/4", rate, 324),
        .. from rate in (string[])["1.5", "1.75", "2", "2.25"] select Shaped(8, "5/6", rate, 216),
        .. from rate in (string[])["7/3", "8/3", "3"] select Shaped(16, "5/6", rate, 162),
    ];

    public static IReadOnlyList<PaperCurve> Faded { get; } =
    [
        Faded40("Rt 1.5: uniform 4-ASK, code rate 3/4", "qam=16,code-rate=3/4,shaper=none"),
        Faded40("Rt 1.5: uniform 8-ASK, code rate 1/2", "code-rate=1/2,shaper=none"),
        Faded40("Rt 1.5: ESS 8-ASK, code rate 2/3", "code-rate=2/3,shaper=ess,rate=1.5,n=216"),
        Faded40("Rt 4/3: uniform 4-ASK, code rate 2/3", "qam=16,code-rate=2/3,shaper=none"),
        Faded40("Rt 4/3: ESS 8-ASK, code rate 2/3", "code-rate=2/3,shaper=ess,rate=4/3,n=216"),
    ];

    public static IReadOnlyList<PaperGain> Gains { get; } =
    [
        new("Convolutional, 8-ASK, Rt 2.25: ESS against uniform", ConvolutionalUniform, ConvolutionalEss, 1.2),
        new("Convolutional, 8-ASK, Rt 2.25: ESS against CCDM", ConvolutionalCcdm, ConvolutionalEss, 0.55),
        new("LDPC 648, 16-ASK, Rt 3: ESS, N = 162", Ldpc[0], Ldpc[4], 1.31),
        new("LDPC 648, 16-ASK, Rt 3: ESS, N = 54", Ldpc[0], Ldpc[3], 1.16),
        new("LDPC 648, 16-ASK, Rt 3: ESS, N = 6", Ldpc[0], Ldpc[2], 0.59),
        new("LDPC 648, 16-ASK, Rt 8/3: ESS, N = 162", Uniform(16, "2/3"), EightThirds, 1.58),
        new("HiperLAN/2 D, Rt 1.5: ESS against uniform 8-ASK", Faded[1], Faded[2], 0.2),
        new("HiperLAN/2 D, Rt 1.5: ESS against uniform 4-ASK", Faded[0], Faded[2], 1.7),
        new("HiperLAN/2 D, Rt 4/3: ESS against uniform 4-ASK", Faded[3], Faded[4], 0.68),
    ];

    public static IReadOnlyList<PaperCurve> All { get; } =
    [.. Convolutional.Concat(Ldpc).Concat(Faded).Concat(RateAgainstSnr).Distinct()];

    public static PaperCurve Uniform(int ask, string codeRate) =>
        new(
            $"Uniform, code rate {codeRate}",
            Mode.Parse($"pas,qam={ask * ask},code=ldpc,code-length=648,code-rate={codeRate},shaper=none")
        );

    private static PaperCurve Shaped(int ask, string codeRate, string rate, int length, string shaper = "ess") =>
        new(
            $"{shaper.ToUpperInvariant()}, N = {length}, code rate {codeRate}",
            Mode.Parse(
                $"pas,qam={ask * ask},code=ldpc,code-length=648,code-rate={codeRate},shaper={shaper},rate={rate},n={length}"
            )
        );

    private static PaperCurve Faded40(string label, string keys) =>
        new(label, Mode.Parse($"pas,layout=ht40,code=ldpc,code-length=1296,{keys}"), Fading);
}
