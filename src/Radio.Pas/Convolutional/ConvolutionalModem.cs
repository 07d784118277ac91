using Radio.Coding;
using Radio.Vectors;

namespace Radio.Pas;

/// <summary>
/// The standard chain between encoder inputs and points: encode, puncture, interleave and map; and back through soft
/// Viterbi.
/// </summary>
internal sealed class ConvolutionalModem(CodedSymbol symbol, Workspace work)
{
    private readonly Mapper mapper = new(symbol.BitsPerSubcarrier);
    private readonly Demapper demapper = new(symbol.Subcarriers, symbol.BitsPerSubcarrier, Simd.Width);

    public CodedSymbol Symbol => symbol;

    public void Modulate(ReadOnlySpan<byte> input, int symbols, float scale, Span<Iq> points)
    {
        int stride = PackedBits.BytesFor(symbol.CodedBits);
        Span<byte> outputs = work.Coded.TakeWithSlack(symbols * symbol.OutputBytes);
        Span<byte> onAir = work.OnAir.TakeWithSlack(symbols * stride);
        symbol.Encode(input, 0, symbols, outputs);
        symbol.Interleave.Apply<byte>(outputs, symbol.OutputBytes, onAir, stride, symbols);
        for (int i = 0; i < symbols; i++)
        {
            mapper.Map(onAir[(i * stride)..], scale, points.Slice(i * symbol.Subcarriers, symbol.Subcarriers));
        }
    }

    /// <summary>Decodes the first <paramref name="steps"/> encoder inputs, which must end with the tail.</summary>
    public void Demodulate(in ReceivedSymbols received, ReadOnlySpan<PriorRun> priors, int steps, Span<byte> input)
    {
        int symbols = received.Points.Length / symbol.Subcarriers;
        Span<sbyte> rows = work.Quantised.Rows.TakeWithSlack(symbols * demapper.RowLength);
        demapper.Quantised(received, priors, work.Exact, ViterbiDecoder.LlrScale, ViterbiDecoder.MaxLlr, rows);
        Span<sbyte> llrs = work.Quantised.DecoderInput.TakeWithSlack(2 * symbols * symbol.Steps);
        symbol.Deinterleave.Apply<sbyte>(rows, demapper.RowLength, llrs, 2 * symbol.Steps, symbols);
        work.Viterbi.Decode(llrs[..(2 * steps)], input[..PackedBits.BytesFor(steps)]);
    }
}
