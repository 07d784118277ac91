using Radio.Phy.Formats;
using Radio.Phy.Imbalance;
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
    private readonly ToneMirror mirror = new(map);
    private readonly Iq[] sent = new Iq[map.Stride];
    private readonly Scratch<Iq> spills = new();
    private readonly Scratch<float> variances = new();
    private readonly Iq[] expected = new Iq[map.FftSize + 2 * Harmonics];
    private readonly Iq[] spectrum = new Iq[map.FftSize];
    private readonly int[] places = [.. map.Subcarriers.Select(subcarrier => subcarrier + map.FftSize / 2)];
    private double power;
    private double chance;
    private double squaredChance;

    /// <summary>Takes the spill out of a frame's equalised points, if there is more than their noise explains.</summary>
    public void Cancel(
        Span<Iq> points,
        ReadOnlySpan<Iq> decided,
        ReadOnlySpan<Iq> channel,
        FrameGeometry geometry,
        Iq image
    )
    {
        // Points that were combined from copies no longer show what each tone received.
        if (map.Copies > 1)
        {
            return;
        }

        spills.Take(geometry.Symbols * Harmonics);
        variances.Take(geometry.Symbols);
        (power, chance, squaredChance) = (0, 0, 0);
        for (int symbol = 0; symbol < geometry.Symbols; symbol++)
        {
            Expect(symbol, decided, channel);
            Measure(symbol, points.Slice(symbol * map.Points, map.Points), channel);
        }

        bool significant = power > chance + Significance * Math.Sqrt(squaredChance);
        float meanSpill = (float)(power - chance) / geometry.Symbols;
        for (int symbol = 0; significant && symbol < geometry.Symbols; symbol++)
        {
            Expect(symbol, decided, channel);
            Subtract(symbol, meanSpill, points.Slice(symbol * map.Points, map.Points), channel);
        }

        void Expect(int symbol, ReadOnlySpan<Iq> allPoints, ReadOnlySpan<Iq> gains)
        {
            map.FillRow(allPoints.Slice(symbol * map.Points, map.Points), symbol, geometry.PilotPolarity(symbol), sent);
            mirror.AddImage(sent, image);
            for (int tone = 0; tone < places.Length; tone++)
            {
                expected[Harmonics + places[tone]] = sent[tone] * gains[tone];
            }
        }
    }

    private void Measure(int symbol, ReadOnlySpan<Iq> points, ReadOnlySpan<Iq> channel)
    {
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

    // Each harmonic is weighted as by a Wiener filter, so one that is lost in the noise changes little.
    private void Subtract(int symbol, float meanSpill, Span<Iq> points, ReadOnlySpan<Iq> channel)
    {
        Array.Clear(spectrum);
        for (int m = 1; m <= Harmonics; m++)
        {
            float prior = meanSpill / (m * m);
            Iq spill = spills.Items[symbol * Harmonics + m - 1] * (prior / (prior + variances.Items[symbol]));
            kernels.AddScaled(Shifted(m), spill, spectrum);
            kernels.AddScaled(Shifted(-m), spill.Conjugate * -1, spectrum);
        }

        for (int point = 0; point < points.Length; point++)
        {
            points[point] -= spectrum[places[point]] * channel[point].Conjugate * (1 / (channel[point].Power + 1e-12f));
        }
    }

    private ReadOnlySpan<Iq> Shifted(int upwards) => expected.AsSpan(Harmonics - upwards, map.FftSize);
}
