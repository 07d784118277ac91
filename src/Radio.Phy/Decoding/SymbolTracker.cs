using Radio.Phy.Estimation;
using Radio.Phy.Kernels;
using Radio.Phy.Ofdm;
using Radio.Phy.Search;

namespace Radio.Phy.Decoding;

/// <summary>
/// Follows what changes from symbol to symbol: the carrier phase, and the phase slope across the subcarriers that a
/// sampling offset builds up. The two are tracked apart, since the clocks of a radio need not be locked.
/// </summary>
internal sealed class SymbolTracker(ToneMap map)
{
    // The spread assumed of the sampling offset; the standard allows each end 20 ppm.
    private const double ClockSpread = 25e-6;

    // For unwrapping only: phase variance a symbol, enough for a poor oscillator and too little to slip a cycle at 0
    // dB.
    private const double UnwrapWander = 2e-3;

    private readonly PhaseSmoother smoother = new();
    private readonly Scratch<double> phases = new();
    private PhaseFilter unwrapper;
    private LineFit phasePrior;
    private LineFit slopePrior;
    private LineFit slopes;
    private ToneWeights weights;
    private int symbols;
    private int firstTime;
    private int timeStep;

    /// <summary>In radians a sample.</summary>
    public double CarrierOffset { get; private set; }

    public double SamplingOffset => slopes.Slope * map.FftSize / Math.Tau;

    /// <summary>The growth of the slope from one symbol to the next.</summary>
    public double SlopeStep => slopes.Slope * timeStep;

    /// <summary>The start of a symbol's FFT window.</summary>
    public int TimeOf(int symbol) => firstTime + symbol * timeStep;

    public double PhaseOf(int symbol) => phases.Items[symbol];

    /// <summary>In radians a subcarrier.</summary>
    public double SlopeOf(double symbol) => slopes.At(firstTime + symbol * timeStep);

    /// <summary>Starts a frame whose phase and slope are zero at the time of its training.</summary>
    public void Start(FrameSync sync, PhaseFilter carrier, double trainingTime, double trainingSlopeVariance)
    {
        symbols = sync.Geometry.Symbols;
        firstTime = sync.Geometry.DataStart + sync.Geometry.Guard - sync.DataWindowAdvance;
        timeStep = sync.Geometry.SymbolLength;
        phases.Take(symbols);
        phasePrior = carrier.AsLine();
        unwrapper = carrier with { Wander = UnwrapWander / timeStep };
        double spread = ClockSpread * Math.Tau / map.FftSize;
        slopePrior = new LineFit(trainingTime, 0, trainingSlopeVariance, 0, spread * spread);
    }

    /// <summary>Begins a round of measurements over the whole frame, on tones of the given weights.</summary>
    public void BeginRound(in ToneWeights toneWeights) => (weights, slopes) = (toneWeights, slopePrior);

    /// <summary>
    /// Takes one symbol's correlation with its known tones after <paramref name="slope"/> was removed: their plain sum,
    /// and their sum weighted by distance from the centre. In later rounds <see cref="PhaseOf"/> was removed as well.
    /// </summary>
    public void Measure(int symbol, in Iq sum, in Iq moment, double slope, bool firstRound)
    {
        // Kept as the phase at the centre of the weights, which no error in the slope can disturb.
        double angle = Angles.Of(sum) + weights.Centre * slope;
        phases.Items[symbol] = firstRound
            ? unwrapper.Update(TimeOf(symbol), angle, weights.PhaseVariance)
            : phases.Items[symbol] + angle;
        slopes.Add(TimeOf(symbol), slope + (moment * sum.Conjugate).Q * weights.SlopeScale, weights.SlopePrecision);
    }

    public void EndRound()
    {
        double first = weights.Centre * SlopeOf(0),
            step = weights.Centre * SlopeStep;
        Span<double> measured = phases.Items[..symbols];
        for (int symbol = 0; symbol < symbols; symbol++)
        {
            measured[symbol] -= first + symbol * step;
        }

        CarrierOffset = smoother.Smooth(measured, weights.PhaseVariance, firstTime, timeStep, phasePrior);
    }
}

/// <summary>
/// How well a set of tones can measure a symbol's phase, at subcarrier <see cref="Centre"/>, and its slope.
/// </summary>
internal readonly record struct ToneWeights(float Centre, double PhaseVariance, double SlopePrecision, float SlopeScale)
{
    /// <summary>For tones that are sent with mean power <paramref name="sentPower"/>.</summary>
    public static ToneWeights Of(ReadOnlySpan<Iq> channel, ReadOnlySpan<int> subcarriers, float sentPower, float noise)
    {
        double energy = 0,
            moment = 0,
            secondMoment = 0;
        for (int tone = 0; tone < subcarriers.Length; tone++)
        {
            double power = channel[tone].Power * sentPower + 1e-3 * noise;
            energy += power;
            moment += power * subcarriers[tone];
            secondMoment += power * subcarriers[tone] * subcarriers[tone];
        }

        double spread = secondMoment - moment * moment / energy;
        return new(
            (float)(moment / energy),
            noise / (2 * energy),
            2 * spread / (noise * (1 + noise / energy)),
            (float)(1 / (energy * spread))
        );
    }
}
