using System.Numerics;

namespace Radio.Phy.Search;

/// <summary>
/// Follows one tone from cell to cell with a Kalman filter on its amplitude and frequency. A cell counts by how quiet it
/// is, so the tone is learnt between frames and coasts through strong ones, and takes next to nothing out of them.
/// </summary>
internal sealed class SteadyTone
{
    public const int CellLength = 256;

    // The variance of the amplitude's change from cell to cell, over the tone's power, lies between these.
    private const double LeastWander = 1e-9;
    private const double FirstWander = 1e-5;
    private const double MostWander = 0.1;

    // That of the frequency's change, in radians a cell, over the wander.
    private const double DriftShare = 1e-3;

    // Errors that repeat from cell to cell show a filter that is too slow. In nepers a cell, the wander grows by this
    // times their correlation, and otherwise decays.
    private const double WanderGrowth = 0.15;
    private const double WanderDecay = 0.02;
    private const double MostCorrelation = 3;

    // Log-likelihood ratios for "the tone is gone". One cell is never enough, since a preamble has tones of its own.
    private const double MostDoubtOfACell = 12;
    private const double Gone = 20;

    // In radians across a cell: errors from a stale ramp stay 70 dB down.
    private const double RampTolerance = 1e-3;

    private readonly ToneRamp ramp = new();
    private readonly Complex[] subtracted = new Complex[ToneFinder.MostCells];
    private long cells;
    private Complex amplitude;
    private double frequency;
    private Uncertainty errors;
    private double wander = FirstWander;
    private Complex lastSurprise;
    private double doubt;

    /// <summary>Takes a tone out of the cells in which it was found, and follows it from there.</summary>
    /// <param name="window">Whole cells.</param>
    /// <param name="first">The amplitude in the first cell.</param>
    /// <param name="frequency">In radians a sample.</param>
    /// <param name="errors">Of the amplitude that follows for the cell after the window.</param>
    public SteadyTone(Span<Iq> window, Complex first, double frequency, Uncertainty errors)
    {
        (amplitude, this.frequency, this.errors) = (first, frequency, errors);
        ramp.Tune(frequency);
        for (; !window.IsEmpty; window = window[CellLength..])
        {
            ramp.Add(-amplitude, window);
            subtracted[cells++ % subtracted.Length] = amplitude;
            Turn();
        }
    }

    public bool IsLost => doubt > Gone || !(Power(amplitude) > errors.Amplitude);

    /// <summary>The latest cells, in which the tone seems to have been absent.</summary>
    public int CellsInDoubt { get; private set; } = 1;

    public static double Power(Complex value) => value.Real * value.Real + value.Imaginary * value.Imaginary;

    public void AddNextCell(Span<Iq> cell) => ramp.Add(amplitude, cell);

    /// <summary>Learns from what the prediction left of a cell, whose amplitudes have this variance.</summary>
    public void Track(ReadOnlySpan<Iq> residual, Iq dc, double variance)
    {
        subtracted[cells++ % subtracted.Length] = amplitude;
        if (double.IsFinite(variance))
        {
            Complex error = ramp.Measure(residual, dc);
            double spread = errors.Amplitude + variance + LeastWander * Power(amplitude);
            Doubt((Power(error) - Power(amplitude + error)) / spread);
            AdaptWander(error / Math.Sqrt(spread));
            Correct(error, spread);
        }

        double change = wander * Power(amplitude);
        (double a, double cross, double slope) = errors;
        errors = new(a + 2 * cross + slope + change, cross + slope, slope + DriftShare * change);
        Turn();
    }

    /// <summary>Undoes the subtraction in the latest cells.</summary>
    public void GiveBack(Span<Iq> latest)
    {
        for (long cell = cells - latest.Length / CellLength; cell < cells; cell++, latest = latest[CellLength..])
        {
            ramp.Add(subtracted[cell % subtracted.Length], latest);
        }
    }

    private void Doubt(double evidence)
    {
        CellsInDoubt = doubt > 0 ? Math.Min(CellsInDoubt + 1, subtracted.Length) : 1;
        doubt = Math.Max(0, doubt + Math.Min(evidence, MostDoubtOfACell));
    }

    private void AdaptWander(Complex surprise)
    {
        double correlation = (surprise * Complex.Conjugate(lastSurprise)).Real;
        double growth = WanderGrowth * Math.Clamp(correlation, -MostCorrelation, MostCorrelation) - WanderDecay;
        (wander, lastSurprise) = (Math.Clamp(wander * Math.Exp(growth), LeastWander, MostWander), surprise);
    }

    private void Correct(Complex error, double spread)
    {
        (double gain, double slopeGain) = (errors.Amplitude / spread, errors.Cross / spread);
        frequency += slopeGain * (error / amplitude).Imaginary / CellLength;
        amplitude += gain * error;
        errors = new((1 - gain) * errors.Amplitude, (1 - gain) * errors.Cross, errors.Slope - slopeGain * errors.Cross);
    }

    private void Turn()
    {
        amplitude *= Complex.FromPolarCoordinates(1, frequency * CellLength);
        if (Math.Abs(frequency - ramp.Frequency) * CellLength > RampTolerance)
        {
            ramp.Tune(frequency);
        }
    }

    /// <summary>The covariance of the errors in an amplitude and in its change a cell.</summary>
    internal readonly record struct Uncertainty(double Amplitude, double Cross, double Slope);
}
