using Radio.Phy.Formats;
using Radio.Phy.Imbalance;
using Radio.Phy.Kernels;
using Radio.Phy.Ofdm;

namespace Radio.Phy.Measuring;

/// <summary>What the receiver found of a frame, on the scale of the input's samples.</summary>
/// <param name="Geometry">In samples of the channel.</param>
/// <param name="Advance">How far the windows lie before the end of the guard, in samples of the channel.</param>
/// <param name="Frequency">The carrier in the samples, in radians a sample.</param>
/// <param name="SamplingOffset">Positive when the transmitter's clock is the faster.</param>
internal readonly record struct FrameTiming(
    FrameGeometry Geometry,
    int Advance,
    double Frequency,
    double SamplingOffset
);

/// <summary>
/// One frame's tones as a transmitter test sees them: carrier offset, sampling offset, each symbol's phase and the
/// measuring receiver's DC are taken out, and nothing else.
/// </summary>
internal sealed class FrameReading(ToneMap map, int guard, double ratio)
{
    // DC can be told from leakage once the carrier offset turns one against the other by about a radian in the frame.
    private const double LeastDcSeparation = 0.08;

    private readonly IqKernels kernels = IqKernels.Best;
    private readonly ToneReader reader = new(map, guard, ratio);
    private readonly Scratch<Iq> conjugates = new();
    private readonly Iq[] training = new Iq[map.Stride];
    private readonly Iq[] row = new Iq[map.Stride];
    private FrameTiming timing;
    private double slopeStep;

    public KnownSymbols Symbols { get; } = new(map);

    public double SamplingOffset =>
        timing.SamplingOffset + slopeStep * map.FftSize / (Math.Tau * timing.Geometry.SymbolLength);

    /// <summary>The channel from the training field alone; empty if that does not hold every tone.</summary>
    public ReadOnlySpan<Iq> TrainedChannel => TrainingEnds().Length > 0 ? training : [];

    /// <summary>The power at the transmitter's carrier, on the scale of a tone's.</summary>
    public double CarrierPower { get; private set; }

    /// <summary>Reads the frame, whose samples lose their DC on the way.</summary>
    /// <param name="samples">The frame, from its first sample.</param>
    /// <param name="frameTiming">Where its symbols lie.</param>
    /// <param name="points">The data points that were sent.</param>
    /// <param name="centred">Whether the receiver's image falls on the channel.</param>
    public void Read(Span<Iq> samples, in FrameTiming frameTiming, ReadOnlySpan<Iq> points, bool centred)
    {
        timing = frameTiming;
        reader.Tune(timing.Frequency);
        Iq dc = FindDc(samples);
        Span<Iq> conjugated = conjugates.Take(samples.Length);
        for (int n = 0; n < samples.Length; n++)
        {
            samples[n] -= dc;
            conjugated[n] = centred ? samples[n].Conjugate : default;
        }

        Symbols.Start(timing.Geometry.Symbols);
        for (int symbol = 0; symbol < Symbols.Count; symbol++)
        {
            reader.Read(samples, TimeOf(symbol), Symbols.Received(symbol));
            reader.Read(conjugated, TimeOf(symbol), Symbols.Conjugated(symbol));
            float polarity = timing.Geometry.PilotPolarity(symbol);
            map.FillRow(points.Slice(symbol * map.Points, map.Points), symbol, polarity, Symbols.Sent(symbol));
        }

        Symbols.Align();
        RemoveDrift();
        ReadTraining(samples);
        ReadCarrier(samples);
    }

    private double TimeOf(int symbol) =>
        WindowMiddle(timing.Geometry.DataStart + (symbol + 1) * timing.Geometry.SymbolLength);

    private double WindowMiddle(int symbolEnd) =>
        (symbolEnd - timing.Advance - (map.FftSize + 1) / 2.0) * ratio / (1 + timing.SamplingOffset);

    // Subcarrier 0 holds leakage, which stands still, plus the receiver's DC, which turns against the carrier.
    private Iq FindDc(ReadOnlySpan<Iq> samples)
    {
        if (Math.Abs(timing.Frequency) * ratio > Math.PI)
        {
            // The centre of the samples lies outside the channel.
            Iq sum = default;
            foreach (Iq sample in samples)
            {
                sum += sample;
            }

            return sum * (1f / samples.Length);
        }

        (Iq values, Iq responses, Iq products, float energy) = (default, default, default, 0);
        int count = timing.Geometry.Symbols;
        for (int symbol = 0; symbol < count; symbol++)
        {
            Iq value = reader.ReadCarrier(samples, TimeOf(symbol));
            Iq response = reader.CarrierOfDc(TimeOf(symbol));
            values += value;
            responses += response;
            products += value * response.Conjugate;
            energy += response.Power;
        }

        float spread = energy - responses.Power / count;
        Iq covariance = products - values * responses.Conjugate * (1f / count);
        return spread > LeastDcSeparation * count ? covariance * (1 / spread) : default;
    }

    // Fits a line to the symbols' phase slopes, which is what the receiver left of the sampling offset.
    private void RemoveDrift()
    {
        double middle = (Symbols.Count - 1) / 2.0;
        (double moment, double weight) = (0, 0);
        for (int symbol = 0; symbol < Symbols.Count; symbol++)
        {
            Symbols.GetExpected(symbol, row);
            ReadOnlySpan<Iq> received = Symbols.Received(symbol);
            for (int tone = 0; tone < map.Tones; tone++)
            {
                double lever = map.Subcarriers[tone] * (symbol - middle);
                moment += lever * (received[tone] * row[tone].Conjugate).Q;
                weight += lever * lever * row[tone].Power;
            }
        }

        slopeStep = moment / weight;
        for (int symbol = 0; symbol < Symbols.Count; symbol++)
        {
            Symbols.TurnBack(symbol, 0, slopeStep * (symbol - middle));
        }

        Symbols.Fit();
    }

    private int[] TrainingEnds()
    {
        int own = timing.Geometry.TrainingEnd - timing.Geometry.TrainingStart;
        if (own > 0)
        {
            return own > map.FftSize ? [timing.Geometry.TrainingEnd] : [];
        }

        int last = Timing.LegacySignalStart * map.WidthFactor;
        return [last - map.FftSize, last];
    }

    private void ReadTraining(ReadOnlySpan<Iq> samples)
    {
        Span<Iq> drift = stackalloc Iq[map.Stride];
        double middle = (TimeOf(0) + TimeOf(Symbols.Count - 1)) / 2;
        int[] ends = TrainingEnds();
        Array.Clear(training);
        foreach (int end in ends)
        {
            double time = WindowMiddle(end);
            reader.Read(samples, time, row);
            map.FillSlope(0, -slopeStep * (time - middle) / (TimeOf(1) - TimeOf(0)), drift);
            kernels.Multiply(row, drift, new Iq(1f / ends.Length, 0), row);
            kernels.AddConjugateProducts(row, map.LongTraining, training);
        }
    }

    private void ReadCarrier(ReadOnlySpan<Iq> samples)
    {
        Iq sum = default;
        for (int symbol = 0; symbol < Symbols.Count; symbol++)
        {
            sum += reader.ReadCarrier(samples, TimeOf(symbol)) * Iq.Rotation(-Symbols.Phases[symbol]);
        }

        CarrierPower = (sum * (1f / Symbols.Count)).Power;
    }
}
