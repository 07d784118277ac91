using Radio.Phy.Headers;
using Radio.Phy.Kernels;
using Radio.Phy.Ofdm;

namespace Radio.Phy.Search;

/// <summary>
/// Confirms a candidate by the two long training symbols that must follow it, and finds them to the sample.
/// </summary>
internal sealed class LongTrainingFinder
{
    // The search covers 160 positions, from this far before the candidate's.
    private const int Lead = 32;
    private const int Positions = 160;

    // Paths within this many samples are summed: most of the power of an indoor channel.
    private const int PathWindow = 12;

    // The match is about the signal's share of the power: 0.6 at 0 dB.
    // The best position in noise reaches about 0.12, and in OFDM data, with its repeated guard intervals, 0.25.
    private const float LeastMatch = 0.3f;

    // Outside this range of sample power, sums of squares leave the range of a float.
    private const float LeastPower = 1e-20f;
    private const float MostPower = 1e20f;

    private readonly int widthFactor;
    private readonly Iq[] symbol;
    private readonly Iq[] pattern;
    private readonly Iq[] correlation;
    private readonly Iq[] products;
    private readonly Iq[] ones;

    public LongTrainingFinder(ToneMap map)
    {
        widthFactor = map.WidthFactor;
        symbol = CommonPreamble.TrainingFields(map)[^map.FftSize..];
        pattern = new Iq[map.FftSize];
        products = new Iq[Positions * widthFactor];
        correlation = new Iq[products.Length + map.FftSize];
        ones = [.. Enumerable.Repeat(new Iq(1, 0), correlation.Length)];
    }

    /// <summary>The search reads up to this many samples past the candidate's position.</summary>
    public int Reach => (Positions - Lead + 2 * Timing.FftSize) * widthFactor;

    public LongTraining? Find(SampleHistory history, in Candidate candidate)
    {
        IqKernels kernels = IqKernels.Best;
        int size = symbol.Length;
        kernels.FillRamp(new Iq(1, 0), candidate.CarrierOffset, pattern);
        kernels.Multiply(pattern, symbol, new Iq(1, 0), pattern);

        long first = candidate.Position - Lead * widthFactor;
        ReadOnlySpan<Iq> samples = history.From(first);
        Iq roughDc = kernels.Dot(samples[..ones.Length], ones) * (1f / ones.Length);
        kernels.Correlate(samples, pattern, correlation);
        kernels.AddScaled(ones, kernels.Dot(ones.AsSpan(0, size), pattern) * roughDc * -1, correlation);
        Array.Clear(products);
        kernels.AddConjugateProducts(correlation.AsSpan(size), correlation, products);

        (int strongest, Iq match) = BestPaths();
        float power = kernels.Energy(samples.Slice(strongest, 2 * size), roughDc) / (2 * size);
        float strength = (match * (1 / (power * size * size))).Magnitude;
        if (power is not (> LeastPower and < MostPower) || strength is not (> LeastMatch and < float.PositiveInfinity))
        {
            return null;
        }

        double carrierOffset =
            candidate.CarrierOffset + Angles.Wrap(match.Phase - candidate.CarrierOffset * size) / size;
        return new LongTraining(first + strongest, carrierOffset, power, strength);
    }

    // Only at the true position do both symbols match; one symbol early, half of the first does.
    private (int Strongest, Iq Match) BestPaths()
    {
        int window = PathWindow * widthFactor,
            bestEnd = 0;
        double sumI = 0,
            sumQ = 0,
            most = 0;
        Iq match = default;
        for (int n = 0; n < products.Length; n++)
        {
            Iq change = n < window ? products[n] : products[n] - products[n - window];
            sumI += change.I;
            sumQ += change.Q;
            if (sumI * sumI + sumQ * sumQ > most)
            {
                (most, bestEnd, match) = (sumI * sumI + sumQ * sumQ, n, new Iq((float)sumI, (float)sumQ));
            }
        }

        int strongest = bestEnd;
        for (int n = Math.Max(0, bestEnd - window + 1); n < bestEnd; n++)
        {
            strongest = PathPower(n) > PathPower(strongest) ? n : strongest;
        }

        return (strongest, match);
    }

    private float PathPower(int position) => correlation[position].Power + correlation[position + symbol.Length].Power;
}

/// <param name="Position">Where the first long training symbol starts on the strongest path.</param>
/// <param name="CarrierOffset">In radians a sample.</param>
/// <param name="Power">The mean sample power.</param>
/// <param name="Match">About the share of that power that is the training.</param>
internal readonly record struct LongTraining(long Position, double CarrierOffset, float Power, float Match);
