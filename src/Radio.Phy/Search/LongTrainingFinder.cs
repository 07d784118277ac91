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

    // With no short training to vouch for it, a candidate must match better.
    private const float LeastMatchAlone = 0.45f;

    // The long training gives the carrier offset only up to whole subcarriers. From this share of one on, the offset on
    // the other side is also within the 0.75 that two crystals can differ by.
    private const double Ambiguous = 0.22;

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

    /// <summary>Whether the search for a candidate takes in this position.</summary>
    public bool Covers(in Candidate candidate, long position) =>
        position - candidate.Position + Lead * widthFactor is >= 0 and var place && place < products.Length;

    public LongTraining? Find(SampleHistory history, in Candidate candidate)
    {
        LongTraining? found = Match(history, candidate);
        if (!candidate.ByLongTraining)
        {
            return found;
        }

        double subcarrier = Math.CopySign(Math.Tau / symbol.Length, candidate.CarrierOffset);
        if (candidate.CarrierOffset / subcarrier > Ambiguous)
        {
            LongTraining? other = Match(
                history,
                candidate with
                {
                    CarrierOffset = candidate.CarrierOffset - subcarrier,
                }
            );
            found = other?.Match > (found?.Match ?? 0) ? other : found;
        }

        return found is { Match: > LeastMatchAlone } training ? training with { StandsAlone = true } : null;
    }

    private LongTraining? Match(SampleHistory history, in Candidate candidate)
    {
        IqKernels kernels = IqKernels.Best;
        int size = symbol.Length;
        kernels.FillRamp(new Iq(1, 0), candidate.CarrierOffset, pattern);
        kernels.Multiply(pattern, symbol, new Iq(1, 0), pattern);

        long first = candidate.Position - Lead * widthFactor;
        ReadOnlySpan<Iq> samples = history.From(first);
        ReadOnlySpan<Iq> clear = samples[(candidate.ByLongTraining ? ones.Length / 2 : 0)..ones.Length];
        Iq roughDc = kernels.Dot(clear, ones) * (1f / clear.Length);
        kernels.Correlate(samples, pattern, correlation);
        kernels.AddScaled(ones, kernels.Dot(ones.AsSpan(0, size), pattern) * roughDc * -1, correlation);
        if (candidate.ByLongTraining)
        {
            NormaliseCorrelation(samples, roughDc);
        }

        Array.Clear(products);
        kernels.AddConjugateProducts(correlation.AsSpan(size), correlation, products);

        (int strongest, Iq match) = BestPaths();
        float power = kernels.Energy(samples.Slice(strongest, 2 * size), roughDc) / (2 * size);
        float strength = (candidate.ByLongTraining ? match : match * (1 / (power * size * size))).Magnitude;
        if (power is not (> LeastPower and < MostPower) || strength is not (> LeastMatch and < float.PositiveInfinity))
        {
            return null;
        }

        double carrierOffset =
            candidate.CarrierOffset + Angles.Wrap(match.Phase - candidate.CarrierOffset * size) / size;
        return new LongTraining(first + strongest, carrierOffset, power, strength);
    }

    // Scales each value by the power under its own window, or chance matches to a strong tail would outweigh the true one.
    private void NormaliseCorrelation(ReadOnlySpan<Iq> samples, Iq dc)
    {
        int size = symbol.Length;
        double energy = 0;
        for (int n = 0; n < correlation.Length + size - 1; n++)
        {
            energy += (samples[n] - dc).Power;
            if (n + 1 - size is >= 0 and int first)
            {
                correlation[first] *= energy > 0 ? 1 / MathF.Sqrt((float)energy * size) : 0;
                energy -= (samples[first] - dc).Power;
            }
        }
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
internal readonly record struct LongTraining(long Position, double CarrierOffset, float Power, float Match)
{
    // An HT-LTF matches at about 0.3, as data does now and then, and a frame 5 MHz away at up to 0.36. A frame that could
    // be decoded matches at 0.5 or more.
    private const float PoorMatch = 0.42f;

    public bool IsPoor => Match < PoorMatch;

    /// <summary>Whether it was found without a short training before it.</summary>
    public bool StandsAlone { get; init; }
}
