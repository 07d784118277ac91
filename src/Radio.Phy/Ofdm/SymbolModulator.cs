using Radio.Vectors;

namespace Radio.Phy.Ofdm;

/// <summary>Turns rows of one tone map into OFDM symbols of unit mean power, without windowing.</summary>
internal sealed class SymbolModulator
{
    private readonly ToneMap map;
    private readonly AlignedBuffer<Iq> weights;
    private readonly AlignedBuffer<Iq> bins;
    private readonly Iq[] row;

    public SymbolModulator(ToneMap map)
    {
        this.map = map;
        weights = new(map.FftSize);
        bins = new(map.FftSize);
        row = new Iq[map.Stride];
        for (int tone = 0; tone < map.Tones; tone++)
        {
            weights.Span[map.Bins[tone]] = map.ToneRotation[tone] * (1 / MathF.Sqrt(map.Tones));
        }
    }

    /// <summary>
    /// Writes one symbol; whatever <paramref name="samples"/> holds beyond the FFT size is its guard interval.
    /// </summary>
    public void Write(ReadOnlySpan<Iq> points, int dataSymbol, float polarity, Span<Iq> samples)
    {
        map.FillRow(points, dataSymbol, polarity, row);
        WriteRow(row, samples);
    }

    public void WriteRow(ReadOnlySpan<Iq> values, Span<Iq> samples)
    {
        Span<Iq> spectrum = bins.Span;
        map.RowToBins.Copy(values, spectrum);
        int guard = samples.Length - map.FftSize;
        ArgumentOutOfRangeException.ThrowIfGreaterThan(guard, map.FftSize, nameof(samples));
        map.Inverse.Transform(spectrum, default, weights.Span, samples[guard..]);
        samples[^guard..].CopyTo(samples);
    }
}
