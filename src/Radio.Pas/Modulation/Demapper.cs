using System.Numerics.Tensors;
using Radio.Vectors;

namespace Radio.Pas;

/// <summary>
/// Soft decisions from equalised points, given each subcarrier's SNR and the amplitude priors. The LLRs of a symbol
/// form a row: label bit 0 of every real dimension, then label bit 1, and so on. BPSK is treated as QPSK whose Q half
/// is never read.
/// </summary>
internal sealed class Demapper
{
    // Where the typical LLR would pass this, all are scaled down. Without that, the quantiser
    // would make hard decisions of a strong frame, which loses to clipping and interference that the SNR estimate
    // missed.
    private const float LargestTypicalLlr = 12;

    // Below this typical LLR, points past the nearest count too. Max-log would cost uniform 64-QAM at rate 1/2 about
    // 0.1 dB with fading, and its shaped rival a third of that.
    private const float SmallestMaxLogLlr = 5;

    private const int SymbolsAtOnce = 4;

    private readonly int bitsPerDimension;
    private readonly int dimensions;
    private readonly VectorWidth width;
    private readonly PointMetrics metrics;
    private readonly float[] unrounded;

    public Demapper(int subcarriers, int bitsPerSubcarrier, VectorWidth width)
    {
        bitsPerDimension = GrayLabels.BitsPerDimension(bitsPerSubcarrier);
        dimensions = 2 * subcarriers;
        this.width = width;
        metrics = new(bitsPerDimension, dimensions);
        unrounded = new float[SymbolsAtOnce * RowLength];
    }

    public int RowLength => bitsPerDimension * dimensions;

    /// <summary>Where in a row the LLR of a symbol's <paramref name="bitOnAir"/>-th mapped bit lies.</summary>
    public static int PositionInRow(int bitOnAir, int subcarriers, int bitsPerSubcarrier)
    {
        int half = bitsPerSubcarrier / 2;
        return half == 0 ? 2 * bitOnAir : bitOnAir % half * 2 * subcarriers + bitOnAir / half;
    }

    /// <summary>
    /// LLRs multiplied by <paramref name="llrScale"/>, rounded and limited to <paramref name="maxLlr"/>. Unless they
    /// must be <paramref name="exact"/>, they come from the cheapest kernel that loses nothing on this channel.
    /// </summary>
    public void Quantised(
        in ReceivedSymbols received,
        ReadOnlySpan<PriorRun> runs,
        bool exact,
        float llrScale,
        int maxLlr,
        Span<sbyte> rows
    )
    {
        float typicalLlr = TypicalLlr(received);
        bool sums = exact || (bitsPerDimension > 1 && typicalLlr < SmallestMaxLogLlr);
        float maxLogGain = typicalLlr > LargestTypicalLlr ? llrScale * LargestTypicalLlr / typicalLlr : llrScale;
        float gain = sums ? 1 : maxLogGain;
        ReadOnlySpan<float> rest = Iq.AsFloats(received.Points);
        foreach ((int symbols, AmplitudePriors? priors) in runs)
        {
            if (symbols == 0)
            {
                continue;
            }

            SetMetrics(received, priors, gain);
            for (int left = symbols * dimensions; left > 0; )
            {
                int count = sums ? Math.Min(left, SymbolsAtOnce * dimensions) : left;
                if (exact)
                {
                    Sum<ExactExponentials>(rest[..count], llrScale, maxLlr, rows);
                }
                else if (sums)
                {
                    Sum<RoughExponentials>(rest[..count], llrScale, maxLlr, rows);
                }
                else
                {
                    MaxLogDemapping.Run(metrics, rest[..count], maxLlr, rows, width);
                }

                rest = rest[count..];
                rows = rows[(count * bitsPerDimension)..];
                left -= count;
            }
        }
    }

    /// <summary>The LLRs of the paper's bit-metric decoder.</summary>
    public void Exact(in ReceivedSymbols received, ReadOnlySpan<PriorRun> runs, Span<float> rows)
    {
        int done = 0;
        foreach ((int symbols, AmplitudePriors? priors) in runs)
        {
            ReadOnlySpan<float> values = Iq.AsFloats(received.Points).Slice(done * dimensions, symbols * dimensions);
            SetMetrics(received, priors, 1);
            SumDemapping.Run<ExactExponentials>(metrics, values, rows[(done * RowLength)..], width);
            done += symbols;
        }
    }

    // The LLR of a noiseless point's weakest bit. The harmonic mean follows the weak subcarriers, which matter most.
    private static float TypicalLlr(in ReceivedSymbols received)
    {
        float noise = 0;
        foreach (float snr in received.Snr)
        {
            noise += 1 / snr;
        }

        return 4 * received.Scale * received.Scale * received.Snr.Length / noise;
    }

    private void Sum<TMath>(ReadOnlySpan<float> values, float llrScale, int maxLlr, Span<sbyte> rows)
        where TMath : struct, IExponentials
    {
        SumDemapping.Run<TMath>(metrics, values, unrounded, width);
        SumDemapping.Quantise(unrounded.AsSpan(0, values.Length * bitsPerDimension), llrScale, maxLlr, rows);
    }

    // -ln p(x, y) = snr (y - scale x)^2 - ln P(x). The y^2 term is common to all points and drops out.
    private void SetMetrics(in ReceivedSymbols received, AmplitudePriors? priors, float gain)
    {
        (float[] slopes, float[] costs) = (metrics.Slopes, metrics.Costs);
        ReadOnlySpan<float> snr = received.Snr[..(dimensions / 2)];
        for (int subcarrier = 0; subcarrier < snr.Length; subcarrier++)
        {
            slopes[2 * subcarrier] = slopes[2 * subcarrier + 1] = -2 * gain * received.Scale * snr[subcarrier];
        }

        for (int level = 0; level * dimensions < costs.Length; level++)
        {
            int amplitude = 2 * level + 1;
            TensorPrimitives.Multiply(
                slopes,
                -0.5f * received.Scale * amplitude * amplitude,
                costs.AsSpan(level * dimensions, dimensions)
            );
        }

        if (priors is not null)
        {
            TensorPrimitives.MultiplyAdd(priors.Costs, gain, costs, costs);
        }
    }
}
