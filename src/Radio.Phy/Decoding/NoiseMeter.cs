using Radio.Phy.Kernels;
using Radio.Phy.Ofdm;
using Radio.Phy.Search;

namespace Radio.Phy.Decoding;

/// <summary>
/// Measures the noise of a data field on each subcarrier, as the distance of its points from the nearest or the decided
/// ones.
/// </summary>
internal sealed class NoiseMeter(ToneMap map)
{
    // A subcarrier holds an interferer, and is trusted less, if its noise over that of the rest passes a floor plus
    // some standard deviations. Over N symbols that ratio is a mean of N exponential values, with a deviation of 1 /
    // sqrt(N). Plain noise then passes once in 5000 subcarriers for N = 1, and more rarely for longer frames. The floor
    // keeps differences under 1.8 dB from counting however long the frame is.
    private const float OutlierFloor = 1.5f;
    private const float OutlierDeviations = 7;

    // 128 x 48 values give the noise within 0.06 dB, as one standard deviation. The symbols are spread over the frame.
    private const int MostSymbols = 128;

    private readonly Iq[] squaredErrors = new Iq[map.Points];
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

    public void Start(FrameSync sync)
    {
        Noise = TrainingNoise = sync.Training.MeasureNoise();
        trainingDegrees = sync.Training.NoiseDegrees;
    }

    public void MeasureToNearest(FieldEqualiser field, in PointGrid grid)
    {
        grid.SumErrors(field.Points, ChooseSymbols(field), squaredErrors);
        float weakest = float.MaxValue;
        foreach (float gain in field.Gains)
        {
            weakest = float.MinNative(weakest, gain);
        }

        Estimate(field, unbiased: false);
        if (grid.IsSafe(weakest, Noise))
        {
            Estimate(field, unbiased: true);
        }
    }

    /// <summary>
    /// Decisions that failed their check may be far from what was sent, and then only raise the estimate.
    /// </summary>
    public void MeasureToDecided(FieldEqualiser field, ReadOnlySpan<Iq> decided, bool certain)
    {
        IqKernels.Best.SumSquaredErrors(field.Points, decided, ChooseSymbols(field), squaredErrors);
        Estimate(field, certain);
    }

    private static float ClippedMean(ReadOnlySpan<float> values, float ceiling)
    {
        float sum = 0;
        foreach (float value in values)
        {
            sum += value < ceiling ? value : ceiling;
        }

        return sum / values.Length;
    }

    // Returns how many points apart the symbols to measure start.
    private int ChooseSymbols(FieldEqualiser field)
    {
        int symbols = field.Points.Length / map.Points;
        int step = Math.Max(1, (symbols + MostSymbols - 1) / MostSymbols);
        measuredSymbols = (symbols + step - 1) / step;
        return step * map.Points;
    }

    private void Estimate(FieldEqualiser field, bool unbiased)
    {
        ReadOnlySpan<float> gains = field.Gains;
        float deflation = 1 / (1 + field.EstimationError);
        float perSymbol = 1f / measuredSymbols;
        float outlierRatio = OutlierFloor + OutlierDeviations * MathF.Sqrt(perSymbol);
        (float total, float errors) = (0, 0);
        Span<float> residuals = stackalloc float[gains.Length];
        for (int i = 0; i < residuals.Length; i++)
        {
            float error = (squaredErrors[i].I + squaredErrors[i].Q) * perSymbol;
            residuals[i] = error * gains[i] * deflation;
            errors += error;
            total += residuals[i];
        }

        float typical = ClippedMean(residuals, ceiling: outlierRatio * total / residuals.Length);
        int degrees = measuredSymbols * residuals.Length;
        Noise = unbiased
            ? (typical * degrees + TrainingNoise * trainingDegrees) / (degrees + trainingDegrees)
            : Math.Max(typical, TrainingNoise);
        (Evm, IsUnbiased) = (errors / residuals.Length, unbiased);
        (float outlier, float usual) = (outlierRatio * Noise, deflation / Noise);
        for (int i = 0; i < residuals.Length; i++)
        {
            snr[i] = gains[i] * (residuals[i] > outlier ? deflation / residuals[i] : usual);
        }
    }
}
