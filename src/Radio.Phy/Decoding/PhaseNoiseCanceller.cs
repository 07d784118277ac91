using Radio.Phy.Kernels;
using Radio.Phy.Ofdm;

namespace Radio.Phy.Decoding;

/// <summary>
/// Follows the carrier's phase within each symbol, from the decisions. A phase that moves by m cycles a symbol spills
/// every tone onto those m subcarriers away, by one factor upwards and by minus its conjugate downwards.
/// </summary>
internal sealed class PhaseNoiseCanceller(ToneMap map)
{
    // A random walk's spill falls as 1 / m^2, so these hold 87 % of it.
    private const int Harmonics = 4;

    // In standard deviations of the first harmonic's mean power over the frame.
    private const double Significance = 4;

    private readonly IqKernels kernels = IqKernels.Best;
    private readonly Scratch<Iq> spills = new();
    private readonly Scratch<float> variances = new();
    private readonly Iq[] expected = new Iq[map.FftSize + 2 * Harmonics];
    private readonly Iq[] spectrum = new Iq[map.FftSize];
    private readonly int[] places = [.. map.Subcarriers.Select(subcarrier => subcarrier + map.FftSize / 2)];
    private double power;
    private double chance;
    private double squaredChance;

    /// <summary>Whether the symbols measured spill more than their noise explains.</summary>
    public bool IsSignificant => power > chance + Significance * Math.Sqrt(squaredChance);

    public void Start(int symbols)
    {
        spills.Take(symbols * Harmonics);
        variances.Take(symbols);
        (power, chance, squaredChance) = (0, 0, 0);
    }

    /// <summary>Measures one symbol's spill, from its equalised points and the row that was sent.</summary>
    public void Measure(int symbol, ReadOnlySpan<Iq> points, ReadOnlySpan<Iq> sent, ReadOnlySpan<Iq> channel)
    {
        Expect(sent, channel);
        Array.Clear(spectrum);
        for (int point = 0; point < points.Length; point++)
        {
            spectrum[places[point]] = (points[point] - sent[point]) * channel[point];
        }

        float energy = kernels.Energy(expected, default);
        float variance = kernels.Energy(spectrum, default) / points.Length / (2 * energy);
        Span<Iq> spill = spills.Items.Slice(symbol * Harmonics, Harmonics);
        for (int m = 1; m <= Harmonics; m++)
        {
            Iq both = kernels.Dot(spectrum, Shifted(m)) - kernels.Dot(spectrum, Shifted(-m)).Conjugate;
            spill[m - 1] = both * (1 / (2 * energy));
        }

        variances.Items[symbol] = variance;
        power += spill[0].Power;
        chance += variance;
        squaredChance += variance * variance;
    }

    /// <summary>Takes the Wiener estimate of the spill out of a symbol's points, once all symbols are measured.</summary>
    public void Cancel(int symbol, int symbols, Span<Iq> points, ReadOnlySpan<Iq> sent, ReadOnlySpan<Iq> channel)
    {
        Expect(sent, channel);
        Array.Clear(spectrum);
        for (int m = 1; m <= Harmonics; m++)
        {
            float prior = (float)(power - chance) / (symbols * m * m);
            Iq spill = spills.Items[symbol * Harmonics + m - 1] * (prior / (prior + variances.Items[symbol]));
            kernels.AddScaled(Shifted(m), spill, spectrum);
            kernels.AddScaled(Shifted(-m), spill.Conjugate * -1, spectrum);
        }

        for (int point = 0; point < points.Length; point++)
        {
            points[point] -= spectrum[places[point]] * channel[point].Conjugate * (1 / (channel[point].Power + 1e-12f));
        }
    }

    private void Expect(ReadOnlySpan<Iq> sent, ReadOnlySpan<Iq> channel)
    {
        for (int tone = 0; tone < places.Length; tone++)
        {
            expected[Harmonics + places[tone]] = sent[tone] * channel[tone];
        }
    }

    private ReadOnlySpan<Iq> Shifted(int upwards) => expected.AsSpan(Harmonics - upwards, map.FftSize);
}
