using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.RootFinding;
using Radio.Adaptation;
using Radio.Adaptation.Forecast;
using Radio.Channels;
using Radio.Coding;
using Radio.Pas.Loading;
using Radio.Phy;
using Radio.Phy.Formats;
using Radio.Simulation.Goodput;

namespace Radio.Benchmarks;

/// <summary>
/// Measures what the whole receiver tolerates in adaptive frames, and prints the source of
/// <see cref="ReceiverTolerances"/>. The modes that the arms choose meet their true channels near their limits, and the
/// forecast's weights are fitted to their fates.
/// </summary>
internal static class ReceiverCalibration
{
    private const int FramesPerCode = 3000;

    // Controllers work at a few percent, so most frames lie on that side of the waterfall.
    private const double LossTarget = 0.2;
    private const double Step = 0.01;

    // HiperLAN/2 A and C stay out, so that they can test the fit.
    private static readonly string[] Channels = ["awgn", "tgn-b", "tgn-d", "hiperlan2-b"];
    private static readonly int[] Payloads = [4000, 4000, 1500, 500, 200];
    private static readonly Layout Layout = AdaptiveFormat.Default.Layout;

    public static void Print()
    {
        IEnumerable<string> rows =
            from length in LdpcCode.Lengths.ToArray()
            from rate in Enum.GetValues<CodeRate>()
            let weights = string.Join(", ", Fit(Trials(length, rate)).Select(value => $"{value:F2}"))
            select $"            ({length}, CodeRate.{rate}) => [{weights}],";
        Console.WriteLine(
            $$"""
            // Written by `Radio.Benchmarks calibrate-link`. Run that again after a change to the receiver or the forecast.
            using Radio.Coding;

            namespace Radio.Adaptation.Forecast;

            /// <summary>The weights of <see cref="DeliveryForecast"/> for each code.</summary>
            internal static class ReceiverTolerances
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

    private static List<(double[] Features, bool Lost)> Trials(int codeLength, CodeRate rate)
    {
        var random = new SeededRandom(codeLength, (int)rate);
        ChannelSettings[] channels = [.. Channels.Select(name => ChannelSettings.Parse(name))];
        SimulatedAir[] airs = [.. channels.Select(channel => new SimulatedAir(channel, Layout, seed: 1))];
        Mode like = Mode.Of(AdaptiveFormat.Default with { CodeLength = codeLength, CodeRate = rate });
        var trials = new List<(double[] Features, bool Lost)>();

        // One staircase in the strain for each payload, since short frames bear more.
        var strains = new double[Payloads.Length];
        for (int frame = 0; trials.Count < FramesPerCode; frame++)
        {
            (int channel, int size) = (frame % channels.Length, random.Next(Payloads.Length));
            float[] gainsDb = GainsDb(channels[channel].Fading, frame);
            if (
                Draw(like, gainsDb, ref random) is not Mode mode
                || SizeOf(mode, Payloads[size]) is not LoadSize load
                || load.Framing.Code.Length != codeLength
            )
            {
                continue;
            }

            var features = new double[DeliveryForecast.FeatureCount];
            double wanted = strains[size] + (random.NextDouble() - 0.5) * (0.12 + 0.4 / Math.Sqrt(load.Codewords));
            double Excess(double snrDb)
            {
                Exposure exposure = Exposure.Of(mode.Load, [.. gainsDb.Select(gain => gain + (float)snrDb)]);
                new DeliveryForecast(exposure, load.Framing, (double)load.ShapedBits / load.CodedBits).Features(
                    features
                );
                return features[1] - wanted;
            }

            if (Brent.TryFindRoot(Excess, -10, 70, 1e-3, 100, out double snr))
            {
                Announce(mode, airs[channel], new(-frame, frame, 0, 60));
                FrameFate fate = airs[channel].Send(mode, Payloads[size], new(frame, frame, 0, snr));

                // A frame whose header was lost says nothing of its code.
                if (fate.Report is not null)
                {
                    trials.Add((features, !fate.Delivered));
                    strains[size] +=
                        Step * (LossTarget - (fate.Delivered ? 0 : 1)) * (trials.Count < FramesPerCode / 10 ? 4 : 1);
                }
            }
        }

        return trials;
    }

    private static void Announce(Mode mode, SimulatedAir air, in AirSlot slot)
    {
        if (mode.Spec.Load!.Map is ToneProfile map)
        {
            air.Send(Mode.Of(AdaptiveFormat.Default with { Load = new() { Announced = map } }), Fcs.Length, slot);
        }
    }

    // As often uniform as shaped, and a third of them loaded.
    private static Mode? Draw(Mode like, float[] gainsDb, ref SeededRandom random)
    {
        bool shaped = random.Next(2) == 0;
        if (random.Next(3) == 0)
        {
            int level = (10 + random.Next(26)) * Ladder.StepsPerDb + random.Next(Ladder.StepsPerDb);
            var loaded = new LoadSpec
            {
                Ladder = shaped ? Ladder.Shaped : Ladder.Uniform,
                Map = ToneProfile.Of(gainsDb),
                Level = level,
            };
            return Mode.TryCreate(like.Spec with { Load = loaded });
        }

        int bits = shaped ? 4 + 2 * random.Next(4) : Math.Max(1, 2 * random.Next(6));
        int shapedBits = shaped ? Math.Min(ToneClass.MostShapedBits, bits / 2 - 1) : 0;
        var flat = new LoadSpec { ShapedBits = shapedBits, BlockBits = shapedBits * (128 + 16 * random.Next(8)) };
        return Mode.TryCreate(like.Spec with { BitsPerSubcarrier = bits, Load = flat });
    }

    private static LoadSize? SizeOf(Mode mode, int payload) =>
        LoadSize.Holding(
            8 * payload,
            mode.Load.Groups,
            mode.Spec.CodeLength,
            mode.CodeRate,
            FieldSizes.MaxSymbols(mode)
        );

    // Of each data subcarrier's SNR over that of the samples.
    private static float[] GainsDb(FadingModel? fading, int draw)
    {
        var response = new Iq[Layout.Tones.Points];
        Array.Fill(response, new Iq(1, 0));
        if (fading is not null)
        {
            var paths = new Iq[fading.PathCount];
            SeededRandom random = BuiltInChannel.FadingRandom(seed: 1, draw);
            fading.DrawPaths(ref random, paths);
            fading.FrequencyResponse(
                paths,
                Layout.Tones.Subcarriers.AsSpan(0, response.Length),
                Layout.Tones.SubcarrierSpacingHz,
                response
            );
        }

        double spare = (double)Layout.Tones.FftSize / Layout.Tones.Tones;
        return Array.ConvertAll(response, gain => (float)Decibels.FromPower(gain.Power * spare));
    }

    // Probit regression by Fisher scoring.
    private static double[] Fit(List<(double[] Features, bool Lost)> trials)
    {
        Matrix<double> features = Matrix<double>.Build.DenseOfRowArrays(trials.Select(trial => trial.Features));
        Vector<double> lost = Vector<double>.Build.DenseOfEnumerable(trials.Select(trial => trial.Lost ? 1.0 : 0));
        Vector<double> weights = Vector<double>.Build.Dense(DeliveryForecast.FeatureCount);
        for (int round = 0; round < 20; round++)
        {
            Vector<double> deviations = (features * weights).Map(value => Math.Clamp(value, -5, 5));
            Vector<double> chance = deviations.Map(value => Normal.CDF(0, 1, value));
            Vector<double> density = deviations.Map(value => Normal.PDF(0, 1, value));
            Vector<double> gain = density.PointwiseDivide(chance.PointwiseMultiply(1 - chance));
            Matrix<double> information = features.TransposeThisAndMultiply(
                features.MapIndexed((row, _, value) => value * gain[row] * density[row])
            );
            weights += information.Solve(features.TransposeThisAndMultiply((lost - chance).PointwiseMultiply(gain)));
        }

        return [.. weights];
    }
}
