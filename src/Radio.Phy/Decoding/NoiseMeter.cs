using Radio.Phy.Kernels;
using Radio.Phy.Ofdm;
using Radio.Phy.Search;

namespace Radio.Phy.Decoding;

/// <summary>Measures the noise of a data field on each subcarrier, as the distance of its points from the nearest or the decided ones.</summary>
internal sealed class NoiseMeter(ToneMap map)
{
    // A subcarrier this many standard deviations noisier than the rest holds an interferer, and is trusted less.
    private const float Outlier = 7;

    // Enough to know the noise within 0.06 dB; the symbols are spread over the frame.
    private const int MostSymbols = 128;

    private readonly Iq[] squaredErrors = new Iq[map.Points];
    private readonly Iq[] nearest = new Iq[map.Points];
    private readonly float[] snr = new float[map.Points];
    private int trainingDegrees;
    private int measuredSymbols;

    /// <summary>The variance on one tone, from the preamble alone.</summary>
    public float TrainingNoise { get; private set; }

    /// <summary>The best estimate of the variance on one tone.</summary>
    public float Noise { get; private set; }

    /// <summary>The mean squared error of the points.</summary>
    public float Evm { get; private set; }

    /// <summary>Whether the last measurement was against what was sent, or as good as.</summary>
    public bool IsUnbiased { get; private set; }

    /// <summary>One over the noise variance of each point of a symbol.</summary>
    public ReadOnlySpan<float> Snr => snr;

    public void Start(FrameSync sync) =>
        (Noise, trainingDegrees) = (TrainingNoise = sync.Training.MeasureNoise(), sync.Training.NoiseDegrees);

    public void MeasureToNearest(FieldEqualiser field, in PointGrid grid)
    {
        Accumulate(field.Points, [], grid);
        float weakest = float.MaxValue;
        foreach (float gain in field.Gains)
        {
            weakest = Math.Min(weakest, gain);
        }

        Estimate(field, unbiased: false);
        if (grid.IsSafe(weakest, Noise))
        {
            Estimate(field, unbiased: true);
        }
    }

    /// <summary>Decisions that failed their check may be far from what was sent, and then only raise the estimate.</summary>
    public void MeasureToDecided(FieldEqualiser field, ReadOnlySpan<Iq> decided, bool certain)
    {
        Accumulate(field.Points, decided, default);
        Estimate(field, certain);
    }

    private void Accumulate(ReadOnlySpan<Iq> points, ReadOnlySpan<Iq> decided, in PointGrid grid)
    {
        IqKernels kernels = IqKernels.Best;
        int width = map.Points,
            skip = (points.Length / width + MostSymbols - 1) / MostSymbols * width;
        Array.Clear(squaredErrors);
        measuredSymbols = 0;
        for (int first = 0; first < points.Length; first += skip, measuredSymbols++)
        {
            ReadOnlySpan<Iq> symbol = points.Slice(first, width);
            if (decided.IsEmpty)
            {
                kernels.Slice(symbol, grid.Unit, grid.Limit, nearest);
            }

            kernels.AddSquaredErrors(symbol, decided.IsEmpty ? nearest : decided.Slice(first, width), squaredErrors);
        }
    }

    private void Estimate(FieldEqualiser field, bool unbiased)
    {
        ReadOnlySpan<float> gains = field.Gains;
        float inflation = 1 + field.EstimationError,
            perSymbol = 1f / measuredSymbols;
        float outlierRatio = 1.5f + Outlier * MathF.Sqrt(perSymbol),
            total = 0,
            errors = 0;
        Span<float> residuals = stackalloc float[gains.Length];
        for (int i = 0; i < residuals.Length; i++)
        {
            float error = (squaredErrors[i].I + squaredErrors[i].Q) * perSymbol;
            errors += error;
            total += residuals[i] = error * gains[i] / inflation;
        }

        float typical = 0,
            ceiling = outlierRatio * total / residuals.Length;
        foreach (float residual in residuals)
        {
            typical += (residual < ceiling ? residual : ceiling) / residuals.Length;
        }

        int degrees = measuredSymbols * residuals.Length;
        Noise = unbiased
            ? (typical * degrees + TrainingNoise * trainingDegrees) / (degrees + trainingDegrees)
            : Math.Max(typical, TrainingNoise);
        (Evm, IsUnbiased) = (errors / residuals.Length, unbiased);
        for (int i = 0; i < residuals.Length; i++)
        {
            snr[i] = gains[i] / (inflation * (residuals[i] > outlierRatio * Noise ? residuals[i] : Noise));
        }
    }
}
