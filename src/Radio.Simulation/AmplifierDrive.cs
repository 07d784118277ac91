using Radio.Channels;
using Radio.Phy;
using Radio.Phy.Formats;
using Radio.Phy.Kernels;
using Radio.Phy.Measuring;
using Radio.Phy.Ofdm;
using Radio.Phy.Waveform;

namespace Radio.Simulation;

/// <summary>The limit that keeps an amplifier from being driven harder.</summary>
internal enum DriveBound
{
    Evm,
    Mask,
}

/// <param name="BackOffDb">Saturation over the frames' mean input power, as the channel's amplifier key gives it.</param>
/// <param name="Bound">The limit that a lower back-off would break.</param>
/// <param name="EvmDb">At that back-off.</param>
/// <param name="EvmLimitDb">The limit that the mode was held to.</param>
/// <param name="MaskMarginDb">At that back-off.</param>
internal sealed record DriveLimit(
    double BackOffDb,
    DriveBound Bound,
    double EvmDb,
    double EvmLimitDb,
    double MaskMarginDb
);

/// <summary>Finds how hard the built-in amplifier may be driven with a mode's frames, windowed as for a radio.</summary>
internal sealed class AmplifierDrive
{
    // The same amount of air for every mode, 8 ms at 20 MHz, which is over a thousand data symbols.
    private const int LeastSamples = 640_000;

    private const double LowestDb = -10;
    private const double HighestDb = 20;
    private const double ResolutionDb = 0.01;
    private const long PayloadStream = 0x_D21E;

    private readonly FrameGeometry geometry;
    private readonly int lead;
    private readonly List<Iq[]> frames = [];
    private readonly List<Iq[]> linearTones = [];
    private readonly ToneReader reader;
    private readonly PowerSpectrum spectrum;
    private readonly SpectralMask mask;
    private readonly Iq[] amplified;
    private readonly Iq[] tones;

    // A compatible frame is quieter than the unit power of all others.
    private readonly double meanPower = 1;

    private AmplifierDrive(Mode mode, int psduLength)
    {
        var transmitter = new SampledTransmitter(new(Amplifier.Oversampling * mode.Bandwidth, mode.Bandwidth));
        geometry = FrameGeometry.Of(DataFieldCodec.Plan(mode, psduLength, 1));
        lead = transmitter.Lead(mode);
        reader = new(Map, geometry.Guard, Amplifier.Oversampling);
        spectrum = new(transmitter.Sampling.SampleRate);
        mask = new(Map, mode.Bandwidth, 0);
        amplified = new Iq[transmitter.SampleCount(mode, psduLength)];
        tones = new Iq[geometry.Symbols * Map.DataTones];

        byte[] psdu = new byte[psduLength];
        while (frames.Count * amplified.Length < LeastSamples)
        {
            new SeededRandom(1, frames.Count, PayloadStream).Fill(psdu);
            transmitter.Transmit(mode, psdu, amplified);
            ReadTones();
            frames.Add([.. amplified]);
            linearTones.Add([.. tones]);
        }

        if (mode.IsCompatible)
        {
            meanPower =
                frames.Average(frame => frame.Sum(sample => sample.Power)) / (Amplifier.Oversampling * geometry.Length);
        }
    }

    private ToneMap Map => geometry.Map;

    /// <summary>The least back-off, to 0.01 dB, at which the EVM limit and the mask both hold.</summary>
    /// <exception cref="BadInputException">The PSDU, with its FCS, does not fit the mode.</exception>
    public static DriveLimit LeastBackOff(Mode mode, int psduLength, EvmRule rule)
    {
        var drive = new AmplifierDrive(mode, psduLength);
        double limitDb = EvmLimits.Of(mode, rule);
        double tooLow = LowestDb;
        DriveLimit best = drive.At(HighestDb, limitDb);
        if (!Holds(best))
        {
            throw new RunFailedException(
                $"Frames in mode '{mode}' break their limits even through a linear amplifier."
            );
        }

        DriveBound bound = DriveBound.Mask;
        while (best.BackOffDb - tooLow > 1.5 * ResolutionDb)
        {
            DriveLimit trial = drive.At(Math.Round((best.BackOffDb + tooLow) / 2, 2), limitDb);
            if (Holds(trial))
            {
                best = trial;
            }
            else
            {
                (tooLow, bound) = (trial.BackOffDb, trial.Bound);
            }
        }

        return best with
        {
            Bound = bound,
        };
    }

    private static bool Holds(DriveLimit trial) => trial.EvmDb <= trial.EvmLimitDb && trial.MaskMarginDb >= 0;

    private DriveLimit At(double backOffDb, double limitDb)
    {
        double errors = 0;
        spectrum.Clear();
        for (int frame = 0; frame < frames.Count; frame++)
        {
            frames[frame].CopyTo(amplified, 0);
            FrontEnd.Compress(amplified, (float)(meanPower * Decibels.ToPower(backOffDb)));
            spectrum.Add(amplified, 1);
            ReadTones();
            errors += RelativeError(linearTones[frame]);
        }

        double evmDb = Decibels.FromPower(errors / frames.Count);
        DriveBound bound = evmDb > limitDb ? DriveBound.Evm : DriveBound.Mask;
        return new(backOffDb, bound, evmDb, limitDb, mask.Margin(spectrum));
    }

    // What is left of the tones after the one gain that fits best.
    private double RelativeError(Iq[] linear)
    {
        IqKernels kernels = IqKernels.Best;
        float energy = kernels.Energy(linear, default);
        Iq gain = kernels.Dot(tones, linear) * (1 / energy);
        kernels.AddScaled(linear, gain * -1, tones);
        return kernels.Energy(tones, default) / (gain.Power * energy);
    }

    private void ReadTones()
    {
        Span<Iq> row = stackalloc Iq[Map.Stride];
        for (int symbol = 0; symbol < geometry.Symbols; symbol++)
        {
            double middle = geometry.DataStart + (symbol + 0.5) * geometry.SymbolLength;
            reader.Read(amplified, lead + middle * Amplifier.Oversampling - 0.5, row);
            row[..Map.DataTones].CopyTo(tones.AsSpan(symbol * Map.DataTones));
        }
    }
}
