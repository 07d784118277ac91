using System.Runtime.CompilerServices;
using Radio.Phy.Kernels;

namespace Radio.Phy.Estimation;

/// <summary>A Kalman filter of the carrier's phase and frequency. Time is in samples, angles in radians.</summary>
internal struct PhaseFilter(double time, double frequency, double frequencyVariance)
{
    private const double UnknownPhaseVariance = 100;

    private double time = time;
    private double phaseVariance = UnknownPhaseVariance;
    private double covariance;
    private double frequencyVariance = frequencyVariance;

    public double Phase { get; private set; }

    public double Frequency { get; private set; } = frequency;

    /// <summary>The phase variance that an oscillator's noise adds with each sample.</summary>
    public double Wander { get; set; }

    /// <summary>What the filter knows, as the prior of a line fit.</summary>
    public readonly LineFit AsLine()
    {
        // Phase and frequency are uncorrelated at the centre of gravity of the measurements.
        double back = covariance / frequencyVariance;
        return new LineFit(
            time - back,
            Phase - Frequency * back,
            phaseVariance - covariance * back,
            Frequency,
            frequencyVariance
        );
    }

    /// <summary>
    /// Keeps the frequency but starts the phase anew, for a channel estimate taken at <paramref name="at"/>.
    /// </summary>
    public readonly PhaseFilter Restarted(double at, double variance) =>
        new(at, Frequency, frequencyVariance) { phaseVariance = variance };

    /// <summary>Takes in an angle, and returns it unwrapped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Update(double at, double angle, double variance)
    {
        double elapsed = at - time;
        double predicted = Phase + Frequency * elapsed;
        double surprise = Angles.Wrap(angle - predicted);
        phaseVariance += elapsed * (2 * covariance + elapsed * frequencyVariance + Wander);
        covariance += elapsed * frequencyVariance;

        double weight = 1 / (phaseVariance + variance);
        Phase = predicted + phaseVariance * weight * surprise;
        Frequency += covariance * weight * surprise;
        frequencyVariance -= covariance * covariance * weight;
        covariance *= variance * weight;
        phaseVariance *= variance * weight;
        time = at;
        return predicted + surprise;
    }
}
