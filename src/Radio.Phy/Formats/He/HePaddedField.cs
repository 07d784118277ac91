using System.Runtime.InteropServices;
using Radio.Coding;
using Radio.Phy.Decoding;

namespace Radio.Phy.Formats;

/// <summary>
/// A transmitter may fill the unused segments of the last symbol with anything, so no decision gives those points. The
/// nearest ones are kept behind the decisions, and stand for them.
/// </summary>
internal sealed class HePaddedField(Mode mode, IFieldCodec inner) : IFieldCodec
{
    private readonly FieldSegments segments = HeFormat.Instance.SegmentsOf(mode);
    private readonly int[] toneOfBit = TonesOfBits(mode);

    private int SymbolBytes => mode.DataSubcarriers * 2 * sizeof(float);

    public PointGrid Grid(in FieldHeader header) => inner.Grid(header);

    public void Encode(in FieldHeader header, ReadOnlySpan<byte> psdu, Span<Iq> points) =>
        inner.Encode(header, psdu, points);

    public void Decode(
        in FieldHeader header,
        ReadOnlySpan<Iq> equalised,
        ReadOnlySpan<float> snr,
        Span<byte> psdu,
        Scratch<byte> decisions
    )
    {
        Span<byte> nearest = decisions.Take(MostDecisions(header) + SymbolBytes)[^SymbolBytes..];
        inner.Decode(header, equalised, snr, psdu, decisions);
        Grid(header).Slice(equalised[^mode.DataSubcarriers..], MemoryMarshal.Cast<byte, Iq>(nearest));
    }

    public void Remodulate(in FieldHeader header, ReadOnlySpan<byte> decisions, Span<Iq> points)
    {
        inner.Remodulate(header, decisions, points);
        ReadOnlySpan<Iq> nearest = MemoryMarshal.Cast<byte, Iq>(decisions.Slice(MostDecisions(header), SymbolBytes));
        Span<Iq> last = points[^mode.DataSubcarriers..];
        int unused = points.Length - segments.Subcarriers(segments.Sent(header));
        foreach (int tone in toneOfBit.AsSpan()[^(unused * mode.BitsPerSubcarrier)..])
        {
            last[tone] = nearest[tone];
        }
    }

    private static int[] TonesOfBits(Mode mode)
    {
        (int tones, int bits) = (mode.DataSubcarriers, mode.BitsPerSubcarrier);
        return mode.Ldpc
            ? [.. Interleaver.LdpcTones(tones).SelectMany(tone => Enumerable.Repeat(tone, bits))]
            : [.. Interleaver.Permutation(tones, bits).Select(position => position / bits)];
    }

    // At most a byte a coded bit, and shortening adds less than one codeword.
    private int MostDecisions(in FieldHeader header) => header.Symbols * mode.CodedBitsPerSymbol + LdpcCode.Lengths[^1];
}
