using Radio.Phy.Kernels;

namespace Radio.Phy.Ofdm;

/// <summary>Turns FFT windows into rows. A row keeps the carrier phase that the middle of its window had.</summary>
internal sealed class SymbolDemodulator(ToneMap map)
{
    private readonly Iq[] weights = new Iq[map.FftSize];
    private readonly Iq[] bins = new Iq[map.FftSize];
    private Iq dc;

    /// <summary>Sets what is undone within each window. The carrier offset is in radians a sample.</summary>
    public void Tune(Iq dcOffset, double carrierOffset, float gain)
    {
        dc = dcOffset;
        IqKernels.Best.FillRamp(Angles.Rotation(carrierOffset * (map.FftSize - 1) / 2) * gain, -carrierOffset, weights);
    }

    public void Read(ReadOnlySpan<Iq> window, Span<Iq> row)
    {
        Span<Iq> spectrum = bins;
        map.Forward.Transform(window, dc, weights, spectrum);
        int[] binOfTone = map.Bins;
        row = row[..binOfTone.Length];
        for (int tone = 0; tone < row.Length; tone++)
        {
            row[tone] = spectrum[binOfTone[tone]];
        }
    }
}
