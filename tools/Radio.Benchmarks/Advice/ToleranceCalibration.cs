using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.RootFinding;
using Radio.Channels;
using Radio.Coding;
using Radio.Pas;
using Radio.Phy;
using Radio.Phy.Formats;
using Radio.Shaping;
using Radio.Simulation.Advice;

namespace Radio.Benchmarks;

/// <summary>
/// Measures what each code tolerates, and prints the source of <see cref="CodeTolerances"/>. Frames of many modes meet
/// fading at SNRs where about a third are lost, and the forecast's coefficients are fitted to their fates.
/// </summary>
internal static class ToleranceCalibration
{
    private const int FramesPerCode = 8000;
    private const double LossTarget = 0.3;

    // Of the logarithm of the equivocation: the staircase's step, and the scatter about it that shows the slope.
    private const double Step = 0.02;
    private const double Scatter = 0.3;

    // HiperLAN/2 A and D stay out, so that they can test the fit.
    private static readonly string[] Channels = ["awgn", "rician", "hiperlan2-b", "hiperlan2-c", "hiperlan2-e"];

    // Bits a dimension that shaping takes from the uniform rate.
    private static readonly Fraction[] Redundancies = [new(1, 6), new(2, 5), new(3, 4), new(6, 5), new(7, 4)];

    public static void Print()
    {
        ChannelDraws[] draws =
        [
            .. Channels.Select(name => new ChannelDraws(
                FadingModel.Parse(name),
                LegacyLayout.Instance.Tones,
                FramesPerCode,
                seed: 1
            )),
        ];
        IEnumerable<string> rows =
            from length in (int[])[0, .. LdpcCode.Lengths]
            from rate in Enum.GetValues<CodeRate>()
            let coefficients = string.Join(", ", Calibrate(length, rate, draws).Select(value => $"{value:F2}"))
            select $"            ({length}, CodeRate.{rate}) => [{coefficients}],";
        Console.WriteLine(
            $$"""
            // Written by `Radio.Benchmarks calibrate`. Run that again after a change to a decoder, a demapper or the forecast.
            using Radio.Coding;

            namespace Radio.Simulation.Advice;

            /// <summary>The coefficients of <see cref="FrameForecast"/> for each code. Length 0 is the convolutional one.</summary>
            internal static class CodeTolerances
            {
                public static ReadOnlySpan<double> Of(int codeLength, CodeRate rate) =>
                    (codeLength, rate) switch
                    {
            {{string.Join('\n', rows)}}
                        _ => throw new ArgumentOutOfRangeException(nameof(codeLength)),
                    };
            }
            """
        );
    }

    private static double[] Calibrate(int codeLength, CodeRate rate, ChannelDraws[] draws)
    {
        // Several codewords, so that they are hardly shortened.
        int payload = Math.Max(500, codeLength / 2);
        (FadedLink Link, FrameForecast Forecast)[] modes =
        [
            .. Modes(codeLength, rate).Select(mode => (new FadedLink(mode, payload), new FrameForecast(mode, payload))),
        ];
        var random = new SeededRandom(codeLength, (int)rate);
        var trials = new List<(double[] Features, bool Lost)>();
        double level = Math.Log(0.6 * (1 - Fraction.Of(rate, 1).Value));
        for (int frame = 0; frame < FramesPerCode; frame++)
        {
            (FadedLink link, FrameForecast forecast) = modes[random.Next(modes.Length)];
            ChannelDraws channel = draws[frame % draws.Length];
            int draw = frame % channel.Count;
            var features = new double[FrameForecast.FeatureCount];
            double wanted = level + Scatter * (random.NextDouble() - 0.5) * (codeLength == 0 ? 2 : 1);
            double Excess(double snrDb)
            {
                forecast.Features(channel.GainsDb(draw), snrDb, features);
                return features[1] - wanted;
            }

            // A strongly shaped mode may have less equivocation than that at any SNR.
            if (
                Brent.TryFindRoot(
                    Excess,
                    FrameForecast.LowestSnrDb,
                    FrameForecast.HighestSnrDb,
                    1e-4,
                    100,
                    out double snr
                )
            )
            {
                bool lost = !link.Delivers(channel.Response(draw), snr, frame);
                trials.Add((features, lost));
                level += Step * (LossTarget - (lost ? 1 : 0));
            }
        }

        return Fit(trials, Math.Log(8 * payload));
    }

    // Each uniform mode is there once for each redundancy, or the shaped ones would swamp it.
    private static IEnumerable<Mode> Modes(int codeLength, CodeRate rate) =>
        (
            from uniform in PasFormat.Instance.Modulations(
                PasFormat.Uniform(1, rate) with
                {
                    Ldpc = codeLength > 0,
                    CodeLength = codeLength,
                }
            )
            from shaped in Enumerable.Range(0, Math.Clamp(uniform.BitsPerDimension, 1, 4))
            from redundancy in Redundancies
            where shaped == 0 || redundancy.Value <= 0.6 * shaped
            select Mode.TryCreate(
                shaped == 0
                    ? uniform
                    : uniform.ShapedBy(ShaperKind.Ess, uniform.Rate - redundancy) with
                    {
                        GivenShapedBits = shaped,
                    }
            )
        ).OfType<Mode>();

    // Maximum likelihood for P(lost) = 1 - exp(-exp(offset + coefficients . features)), by Fisher scoring.
    private static double[] Fit(List<(double[] Features, bool Lost)> trials, double offset)
    {
        Matrix<double> features = Matrix<double>.Build.DenseOfRowArrays(trials.Select(trial => trial.Features));
        Vector<double> lost = Vector<double>.Build.DenseOfEnumerable(trials.Select(trial => trial.Lost ? 1.0 : 0));
        Vector<double> coefficients = Vector<double>.Build.Dense(FrameForecast.FeatureCount, i =>
            i == 0 ? -offset - 1 : 0
        );
        for (int round = 0; round < 60; round++)
        {
            Vector<double> hazard = (features * coefficients + offset).Map(log => Math.Exp(Math.Clamp(log, -20, 3)));
            Vector<double> chance = hazard.Map(h => 1 - Math.Exp(-h));
            Vector<double> gain = hazard.PointwiseDivide(chance);
            Vector<double> weights = gain.PointwiseMultiply(hazard).PointwiseMultiply(1 - chance);
            Matrix<double> information = features.TransposeThisAndMultiply(
                features.MapIndexed((row, _, value) => value * weights[row])
            );

            // Half steps, since whole ones can overshoot far from the maximum.
            coefficients +=
                information.Solve(features.TransposeThisAndMultiply((lost - chance).PointwiseMultiply(gain))) / 2;
        }

        return [.. coefficients];
    }
}
