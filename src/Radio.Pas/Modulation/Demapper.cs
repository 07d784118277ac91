using System.Numerics.Tensors;
using Radio.Vectors;

namespace Radio.Pas;

/// <summary>
/// Soft decisions from equalised points, given each subcarrier's SNR and the amplitude priors. The LLRs of a symbol form a row:
/// label bit 0 of every real dimension, then label bit 1, and so on. BPSK is treated as QPSK whose Q half is never read.
/// </summary>
internal sealed class Demapper
{
    // Where a noiseless point's weakest bit would typically pass this LLR, all are scaled down. Without that, the quantiser
    // would make hard decisions of a strong frame, which loses to clipping and interference that the SNR estimate missed.
    private const float LargestTypicalLlr = 12;

    private readonly int bitsPerDimension;
    private readonly int dimensions;
    private readonly VectorWidth width;
    private readonly float[] slopes;
    private readonly float[] costs;

    public Demapper(int subcarriers, int bitsPerSubcarrier, VectorWidth width)
    {
        bitsPerDimension = (bitsPerSubcarrier + 1) / 2;
        dimensions = 2 * subcarriers;
        this.width = width;
        slopes = new float[dimensions];
        costs = new float[dimensions << (bitsPerDimension - 1)];
    }

    public int RowLength => bitsPerDimension * dimensions;

    /// <summary>Where in a row the LLR of a symbol's <paramref name="bitOnAir"/>-th mapped bit lies.</summary>
    public static int PositionInRow(int bitOnAir, int subcarriers, int bitsPerSubcarrier)
    {
        int half = bitsPerSubcarrier / 2;
        return half == 0 ? 2 * bitOnAir : bitOnAir % half * 2 * subcarriers + bitOnAir / half;
    }

    /// <summary>Max-log LLRs, multiplied by <paramref name="llrScale"/>, rounded and limited to <paramref name="maxLlr"/>.</summary>
    public void MaxLog(in ReceivedSymbols received, ReadOnlySpan<PriorRun> runs, float llrScale, int maxLlr, Span<sbyte> rows)
    {
        float gain = llrScale * Backoff(received);
        int done = 0;
        foreach ((int symbols, AmplitudePriors? priors) in runs)
        {
            if (symbols > 0)
            {
                ReadOnlySpan<float> values = Iq.AsFloats(received.Points).Slice(done * dimensions, symbols * dimensions);
                MaxLogDemapping.Run(Metrics(received, priors, gain), values, maxLlr, rows.Slice(done * RowLength, symbols * RowLength), width);
                done += symbols;
            }
        }
    }

    /// <summary>The LLRs of the paper's bit-metric decoder, with every point in the sums.</summary>
    public void Exact(in ReceivedSymbols received, ReadOnlySpan<PriorRun> runs, Span<float> rows)
    {
        int done = 0;
        foreach ((int symbols, AmplitudePriors? priors) in runs)
        {
            if (symbols > 0)
            {
                ReadOnlySpan<float> values = Iq.AsFloats(received.Points).Slice(done * dimensions, symbols * dimensions);
                ExactDemapping.Run(Metrics(received, priors, 1), values, rows.Slice(done * RowLength, symbols * RowLength), width);
                done += symbols;
            }
        }
    }

    // The harmonic mean follows the weak subcarriers, whose resolution matters most.
    private static float Backoff(in ReceivedSymbols received)
    {
        float noise = 0;
        foreach (float snr in received.Snr)
        {
            noise += 1 / snr;
        }

        float typicalLlr = 4 * received.Scale * received.Scale * received.Snr.Length / noise;
        return typicalLlr > LargestTypicalLlr ? LargestTypicalLlr / typicalLlr : 1;
    }

    // -ln p(x, y) = snr (y - scale x)^2 - ln P(x). The y^2 term is common to all points and drops out.
    private PointMetrics Metrics(in ReceivedSymbols received, AmplitudePriors? priors, float gain)
    {
        ReadOnlySpan<float> snr = received.Snr[..(dimensions / 2)];
        for (int subcarrier = 0; subcarrier < snr.Length; subcarrier++)
        {
            slopes[2 * subcarrier] = slopes[2 * subcarrier + 1] = -2 * gain * received.Scale * snr[subcarrier];
        }

        for (int level = 0; level * dimensions < costs.Length; level++)
        {
            int amplitude = 2 * level + 1;
            TensorPrimitives.Multiply(slopes, -0.5f * received.Scale * amplitude * amplitude, costs.AsSpan(level * dimensions, dimensions));
        }

        if (priors is not null)
        {
            TensorPrimitives.MultiplyAdd(priors.Costs, gain, costs, costs);
        }

        return new(bitsPerDimension, slopes, costs);
    }
}
