using Radio.Phy.Estimation;
using Radio.Phy.Kernels;
using Radio.Phy.Ofdm;

namespace Radio.Phy.Decoding;

/// <summary>
/// Follows a channel that changes during the frame. Every few symbols the nearest points update the estimate, and
/// smoothing across the tones carries the faded ones along.
/// </summary>
internal sealed class ChannelFollower(ToneMap map, ChannelSmoother smoother)
{
    private const int SymbolsPerUpdate = 2;

    // The old estimate counts as this many symbols, so the estimate lags by about five.
    private const float Memory = 3;

    private readonly Iq[] channel = new Iq[map.Stride];
    private readonly Iq[] sums = new Iq[map.Stride];
    private readonly Iq[] energies = new Iq[map.Stride];
    private readonly Iq[] known = new Iq[map.Stride];
    private readonly Iq[] nearest = new Iq[map.Points];
    private readonly float[] summedInverseGains = new float[map.Points];
    private int symbols;

    public void Start(ReadOnlySpan<Iq> trainedChannel)
    {
        trainedChannel.CopyTo(channel);
        Array.Clear(summedInverseGains);
        symbols = 0;
        ForgetAllButTheEstimate();
    }

    /// <summary>Equalises the next symbol, and learns from it.</summary>
    public void Equalise(ReadOnlySpan<Iq> row, float pilotPolarity, in PointGrid grid, float noise, Span<Iq> points)
    {
        IqKernels kernels = IqKernels.Best;
        for (int point = 0; point < points.Length; point++)
        {
            Iq sum = default;
            float gain = 1e-3f * noise;
            for (int tone = point; tone < map.DataTones; tone += points.Length)
            {
                sum += row[tone] * channel[tone].Conjugate;
                gain += channel[tone].Power;
            }

            points[point] = sum * (1 / gain);
            summedInverseGains[point] += 1 / gain;
        }

        grid.Slice(points, nearest);
        map.FillRow(nearest, symbols, pilotPolarity, known);
        kernels.AddConjugateProducts(row, known, sums);
        kernels.AddConjugateProducts(known, known, energies);
        if (++symbols % SymbolsPerUpdate == 0)
        {
            smoother.SmoothQuotients(sums, energies, noise, channel);
            ForgetAllButTheEstimate();
        }
    }

    /// <summary>The steady gains that would give each point the same mean noise.</summary>
    public void GetGains(Span<float> gains)
    {
        for (int point = 0; point < gains.Length; point++)
        {
            gains[point] = symbols / summedInverseGains[point];
        }
    }

    private void ForgetAllButTheEstimate()
    {
        Array.Clear(sums);
        IqKernels.Best.AddScaled(channel, new Iq(Memory, 0), sums);
        Array.Fill(energies, new Iq(Memory, 0));
    }
}
