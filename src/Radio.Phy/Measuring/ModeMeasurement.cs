using System.Numerics;
using Radio.Phy.Imbalance;
using Radio.Phy.Kernels;
using Radio.Phy.Ofdm;
using static System.FormattableString;

namespace Radio.Phy.Measuring;

/// <summary>The sums over the frames of one mode, whose size does not grow with their number.</summary>
internal sealed class ModeMeasurement(Mode mode, double width, ReceiverOptions options)
{
    // Below this the ends' estimates are more than twice as uncertain as their sum, and noise alone can reach it.
    private const double LeastSeparation = 0.2;

    // -100 dB stands for "too small to measure", so that no figure is infinite.
    private const double Floor = 1e-10;

    private const double PeakShare = 1e-3;

    private ImageEquations images;
    private double leakage;
    private double phaseVariance;
    private double carrierOffset;
    private double samplingOffset;
    private double samplingWeight;
    private double level;

    public Mode Mode => mode;

    public long Frames { get; private set; }

    public ErrorVectors Errors { get; } = new(mode.Layout.Tones);

    public Flatness Flatness { get; } = new(mode.Layout.Tones);

    public PeakStatistics Peaks { get; } = new();

    public PowerSpectrum Spectrum { get; } = new(options.SampleRate);

    public SpectralMask Mask { get; } = new(mode.Layout.Tones, width, options.Offset);

    public static double InDecibels(double power) => Decibels.FromPower(Math.Max(power, Floor));

    /// <summary>Adds a frame that <paramref name="reading"/> has just read.</summary>
    public void Add(ReadOnlySpan<Iq> samples, FrameReading reading, double carrierOffsetHz)
    {
        KnownSymbols symbols = reading.Symbols;
        float power = IqKernels.Best.Energy(samples, default) / samples.Length;
        float channelEnergy = IqKernels.Best.Energy(symbols.Channel, default);
        Frames++;
        level += power;
        carrierOffset += carrierOffsetHz;
        leakage += reading.CarrierPower / (channelEnergy + reading.CarrierPower);
        Peaks.Add(samples, power);
        Spectrum.Add(samples, 1 / power);
        Errors.Add(symbols, reading.TrainedChannel);
        Flatness.Add(symbols.Channel, channelEnergy);

        // The precision of a line's slope grows with the cube of its length.
        double weight = Math.Pow(symbols.Count, 3);
        samplingOffset += weight * reading.SamplingOffset;
        samplingWeight += weight;

        // Last, since from here on the fit allows for the images.
        var fit = new ImageFit(symbols);
        fit.Step();
        fit.Converge();
        images = images.Plus(fit.Equations, 1 / channelEnergy);
        phaseVariance += VarianceAboutLine(symbols.Phases) - fit.Noise / (2 * channelEnergy);
    }

    public ModeQuality Summarise(EvmRule rule, long undecoded, bool noneDecoded)
    {
        bool showsMask = options.SampleRate >= Mask.LeastSampleRate;
        var quality = new ModeQuality
        {
            Mode = mode.ToString(),
            Frames = Frames,
            Undecoded = undecoded,
            EvmDb = InDecibels(Errors.Mean),
            EvmLimitDb = EvmLimits.Of(mode, rule),
            TrainingEvmDb = Errors.MeanByTraining is double error ? InDecibels(error) : null,
            MaskMarginDb = showsMask ? Mask.Margin(Spectrum) : null,
            MaskNote = MaskNote(showsMask),
            FlatnessMarginDb = Flatness.MarginDb,
            FlatnessOk = Flatness.MarginDb >= 0,
            LeakageDb = InDecibels(leakage / Frames),
            LeakageLimitDb = mode.Bandwidth > Timing.SampleRate ? -18 : -15,
            PhaseNoiseDeg = double.RadiansToDegrees(Math.Sqrt(Math.Max(0, phaseVariance / Frames))),
            CfoHz = carrierOffset / Frames,
            SfoPpm = 1e6 * samplingOffset / samplingWeight,
            PaprDb = Peaks.LevelPassedBy(PeakShare),
            LevelDb = Decibels.FromPower(level / Frames),
        };
        return WithImbalance(quality) with { Faults = [.. FaultsOf(quality, noneDecoded)] };
    }

    private static IEnumerable<string> FaultsOf(ModeQuality quality, bool noneDecoded)
    {
        if (noneDecoded)
        {
            yield return "no frame decoded, so the EVM is worse than shown";
        }
        else if (quality.Undecoded > quality.Frames)
        {
            yield return "most frames did not decode, and the figures are those of the rest";
        }

        if (quality.EvmDb > quality.EvmLimitDb)
        {
            yield return Invariant($"the EVM is {quality.EvmDb - quality.EvmLimitDb:0.0} dB over its limit");
        }

        if (quality.MaskMarginDb < 0)
        {
            yield return Invariant($"the spectrum is {-quality.MaskMarginDb:0.0} dB over the mask");
        }

        if (!quality.FlatnessOk)
        {
            yield return Invariant($"a subcarrier is {-quality.FlatnessMarginDb:0.0} dB outside the flatness limits");
        }

        if (quality.LeakageDb > quality.LeakageLimitDb)
        {
            yield return Invariant(
                $"the leakage is {quality.LeakageDb - quality.LeakageLimitDb:0.0} dB over its limit"
            );
        }
    }

    // Branches with a gain ratio g and a phase error p make an image of (g - exp(jp)) / (g + exp(jp)).
    private static (double GainDb, double Degrees) Branches(Iq image)
    {
        Complex value = ImageEquations.ToComplex(image);
        Complex qOverI = (1 - value) / (1 + value);
        return (-20 * Math.Log10(qOverI.Magnitude), double.RadiansToDegrees(qOverI.Phase));
    }

    // Each phase is unwrapped against the one before.
    private static double VarianceAboutLine(ReadOnlySpan<double> phases)
    {
        double middle = (phases.Length - 1) / 2.0;
        (double phase, double sum, double squares, double moment, double levers) = (0, 0, 0, 0, 0);
        for (int i = 0; i < phases.Length; i++)
        {
            phase += i == 0 ? 0 : Angles.Wrap(phases[i] - phases[i - 1]);
            sum += phase;
            squares += phase * phase;
            moment += phase * (i - middle);
            levers += (i - middle) * (i - middle);
        }

        return (squares - sum * sum / phases.Length - moment * moment / levers) / (phases.Length - 2);
    }

    private ModeQuality WithImbalance(ModeQuality quality)
    {
        if (images.Separation < LeastSeparation)
        {
            (double gainDb, double degrees) = Branches(images.TransmitterAlone);
            double imageDb = InDecibels(images.TransmitterAlone.Power);
            return quality with { IqGainDb = gainDb, IqPhaseDeg = degrees, ImageDb = imageDb };
        }

        Images ends = images.Solve(0);
        var (sender, receiver) = (Branches(ends.Transmitter), Branches(ends.Receiver));
        return quality with
        {
            IqGainDb = sender.GainDb + receiver.GainDb,
            IqPhaseDeg = sender.Degrees + receiver.Degrees,
            ImageDb = InDecibels(ends.Transmitter.Power + ends.Receiver.Power),
            TxIqGainDb = sender.GainDb,
            TxIqPhaseDeg = sender.Degrees,
            RxIqGainDb = receiver.GainDb,
            RxIqPhaseDeg = receiver.Degrees,
        };
    }

    private string? MaskNote(bool showsMask)
    {
        (double rate, double least) = (options.SampleRate / 1e6, Mask.LeastSampleRate / 1e6);
        if (!showsMask)
        {
            return Invariant($"The mask needs {least:0.###} MS/s or more, and these samples have {rate:0.###}.");
        }

        double reach = options.SampleRate / 2 - Math.Abs(options.Offset);
        return reach < 1.5 * width
            ? Invariant($"The mask was checked to {reach / 1e6:0.###} of its {1.5 * width / 1e6:0.###} MHz.")
            : null;
    }
}
