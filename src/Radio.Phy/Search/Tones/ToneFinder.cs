using System.Numerics;
using Radio.Phy.Kernels;

namespace Radio.Phy.Search;

/// <summary>
/// Finds steady tones in a window of cells. A peak in the spectrum of its quietest part counts only if every cell shows
/// it with one amplitude and a phase that runs on, which no part of a frame does.
/// </summary>
/// <param name="oversampling">How many times denser than white noise of its power a frame's spectrum can be.</param>
internal sealed class ToneFinder(double oversampling)
{
    public const int MostCells = 16;

    private const int Cell = SteadyTone.CellLength;

    // This bounds what a survey costs. A short training field alone has twelve peaks.
    private const int MostRefused = 6;

    // In radians a cell. A peak gives the frequency to within the search's reach.
    private const double SearchStep = 0.1;
    private const int SearchSteps = 10;

    // Under this many radians a cell, 7.5 kHz at 20 MS/s, a tone is DC, which is taken out frame by frame.
    private const double Slowest = 0.6;

    // The tone's power over the variance of its estimate, and over the scatter of the cells about it.
    private const double LeastSignificance = 100;
    private const double LeastSteadiness = 8;

    // A cell contradicts the tone if its squared error passes both this share of the power and this many variances.
    private const double WidestShare = 0.25;
    private const double MostVariances = 12;

    // What a tone leaves of a cell's power is not known more finely than this share of it.
    private const double Rounding = 1e-6;

    private readonly SpectralPeaks peaks = new();
    private readonly ToneRamp ramp = new();
    private readonly double[] powers = new double[MostCells];
    private readonly double[] weights = new double[MostCells];
    private readonly Complex[] amplitudes = new Complex[MostCells];
    private int cells;

    /// <summary>The mean of the last window that had one.</summary>
    public Iq Dc { get; private set; }

    /// <summary>Takes tones out of the window and adds them to the list, until that holds <paramref name="most"/>.</summary>
    public void Extract(Span<Iq> window, List<SteadyTone> tones, int most)
    {
        cells = window.Length / Cell;
        if (!MeasurePowers(window))
        {
            return;
        }

        int refused = 0;
        foreach ((_, double frequency) in peaks.Find(window.Slice(QuietestPair() * Cell, SpectralPeaks.Length), Dc))
        {
            if (tones.Count == most || refused == MostRefused)
            {
                return;
            }

            if (Confirm(window, frequency) is SteadyTone tone)
            {
                tones.Add(tone);
                MeasurePowers(window);
            }
            else
            {
                refused++;
            }
        }
    }

    // False if a cell is silent or damaged: then nothing is steady.
    private bool MeasurePowers(ReadOnlySpan<Iq> window)
    {
        Span<Iq> means = stackalloc Iq[cells];
        (Complex sum, double weight) = (0, 0);
        for (int i = 0; i < cells; i++)
        {
            ReadOnlySpan<Iq> cell = window.Slice(i * Cell, Cell);
            means[i] = StreamKernels.Best.Sum(cell) * (1f / Cell);
            float power = IqKernels.Best.Energy(cell, means[i]) / Cell;
            if (!float.IsNormal(power))
            {
                return false;
            }

            powers[i] = power;
            sum += new Complex(means[i].I, means[i].Q) / power;
            weight += 1.0 / power;
        }

        // The quiet cells decide, or the frames' own mean would look like a tone in them.
        Dc = new Iq((float)(sum.Real / weight), (float)(sum.Imaginary / weight));
        for (int i = 0; i < cells; i++)
        {
            powers[i] += (means[i] - Dc).Power;
        }

        return true;
    }

    private int QuietestPair()
    {
        int best = 0;
        for (int i = 1; i < cells - 1; i++)
        {
            best = powers[i] + powers[i + 1] < powers[best] + powers[best + 1] ? i : best;
        }

        return best;
    }

    private SteadyTone? Confirm(Span<Iq> window, double frequency)
    {
        MeasureAmplitudes(window, frequency);
        if (BestTurn() is not double turn)
        {
            return null;
        }

        // Each round takes what is left of the turn as the slope of a line through the amplitudes.
        Line line = default;
        for (int round = 0; round < 3; round++, turn = (line.Slope / line.Mean).Imaginary)
        {
            frequency += turn / Cell;
            MeasureAmplitudes(window, frequency);
            line = FitLine();
        }

        double ahead = cells - line.Middle,
            slopeVariance = oversampling / line.Leverage;
        var errors = new SteadyTone.Uncertainty(
            Amplitude: oversampling / line.Weight + ahead * ahead * slopeVariance,
            Cross: ahead * slopeVariance,
            Slope: slopeVariance
        );
        bool isTone = Math.Abs(frequency * Cell) > Slowest && IsSteady(line);
        return isTone ? new SteadyTone(window, line.Mean, frequency, errors) : null;
    }

    // Each is turned back to the phase of the first cell, and weighs one over its variance in white noise.
    private void MeasureAmplitudes(ReadOnlySpan<Iq> window, double frequency)
    {
        ramp.Tune(frequency);
        Complex step = Complex.FromPolarCoordinates(1, -frequency * Cell),
            back = 1;
        for (int i = 0; i < cells; i++, back *= step)
        {
            amplitudes[i] = ramp.Measure(window[(i * Cell)..], Dc) * back;
            weights[i] = Cell / Math.Max(powers[i] - SteadyTone.Power(amplitudes[i]), Rounding * powers[i]);
        }
    }

    // The turn a cell under which the amplitudes add up best, if they then stand out. The tone's own power counts
    // against each cell here, so that a few very clean ones far apart cannot settle on a wrong number of turns.
    private double? BestTurn()
    {
        (double best, double bestTurn, double weight) = (0, 0, 0);
        Span<Complex> weighted = stackalloc Complex[cells];
        for (int i = 0; i < cells; i++)
        {
            weighted[i] = amplitudes[i] * (Cell / powers[i]);
            weight += Cell / powers[i];
        }

        for (int step = -SearchSteps; step <= SearchSteps; step++)
        {
            Complex back = Complex.FromPolarCoordinates(1, -step * SearchStep),
                sum = 0;
            for (int i = cells - 1; i >= 0; i--)
            {
                sum = sum * back + weighted[i];
            }

            if (SteadyTone.Power(sum) > best)
            {
                (best, bestTurn) = (SteadyTone.Power(sum), step * SearchStep);
            }
        }

        return best / weight > LeastSignificance ? bestTurn : null;
    }

    private Line FitLine()
    {
        (double weight, double middle, double leverage, Complex mean, Complex slope) = (0, 0, 0, 0, 0);
        for (int i = 0; i < cells; i++)
        {
            weight += weights[i];
            middle += weights[i] * i;
            mean += weights[i] * amplitudes[i];
        }

        middle /= weight;
        for (int i = 0; i < cells; i++)
        {
            leverage += weights[i] * (i - middle) * (i - middle);
            slope += weights[i] * (i - middle) * amplitudes[i];
        }

        return new(mean / weight, slope / leverage, middle, weight, leverage);
    }

    private bool IsSteady(in Line line)
    {
        double power = SteadyTone.Power(line.Mean),
            scatter = 0;
        for (int i = 0; i < cells; i++)
        {
            double error = SteadyTone.Power(amplitudes[i] - line.Mean);
            if (error > WidestShare * power && error * weights[i] > MostVariances * oversampling)
            {
                return false;
            }

            scatter += weights[i] * error / line.Weight;
        }

        return power > LeastSteadiness * scatter;
    }

    /// <summary>A weighted fit, which passes through <paramref name="Mean"/> at the cell <paramref name="Middle"/>.</summary>
    private readonly record struct Line(Complex Mean, Complex Slope, double Middle, double Weight, double Leverage);
}
