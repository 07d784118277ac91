using Radio.Phy.Kernels;
using Radio.Vectors;

namespace Radio.Phy.Ofdm;

/// <summary>Turns FFT windows into rows. A row keeps the carrier phase that the middle of its window had.</summary>
internal sealed class SymbolDemodulator(ToneMap map)
{
    private readonly AlignedBuffer<Iq> weights = new(map.FftSize);
    private readonly AlignedBuffer<Iq> bins = new(map.FftSize);
    private Iq dc;

    /// <summary>Sets what is undone within each window. The carrier offset is in radians a sample.</summary>
    public void Tune(Iq dcOffset, double carrierOffset, float gain)
    {
        dc = dcOffset;
        IqKernels.Best.FillRamp(
            Angles.Rotation(carrierOffset * (map.FftSize - 1) / 2) * gain,
            -carrierOffset,
            weights.Span
        );
    }

    public void Read(ReadOnlySpan<Iq> window, Span<Iq> row)
    {
        Span<Iq> spectrum = bins.Span;
        map.Forward.Transform(window, dc, weights.Span, spectrum);
        map.BinsToRow.Copy(spectrum, row);
    }
}
