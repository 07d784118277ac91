using System.Numerics;
using System.Runtime.CompilerServices;
using Radio.Coding;
using Radio.Vectors;

namespace Radio.Pas;

/// <summary>
/// The chain between the information bits of a frame's LDPC codewords and its points. A uniform frame maps the sent
/// bits in order. In a shaped frame each codeword covers whole dimensions: its first bits are their shaped bits and
/// the rest their uniform bits: of each dimension the sign, then any unshaped amplitude bits.
/// </summary>
internal sealed class LdpcModem
{
    private const int LongestCode = 1944;

    // The LLR of a shortened bit, on the scale of either decoder.
    private const int CertainZero = 127;

    private readonly int subcarriers;
    private readonly int bitsPerSubcarrier;
    private readonly int shapedBits;

    // Of each label in a shaped frame; 0 in a uniform one, which has a single stream.
    private readonly int uniformBits;
    private readonly Workspace work;
    private readonly Mapper mapper;
    private readonly Demapper demapper;
    private readonly Gather streamOfRow;

    // Null where the uniform bits are the signs alone, which start a row as they are.
    private readonly Gather? uniformOfRow;

    public LdpcModem(int subcarriers, int bitsPerSubcarrier, int shapedBits, Workspace work)
    {
        (this.subcarriers, this.bitsPerSubcarrier) = (subcarriers, bitsPerSubcarrier);
        (this.shapedBits, this.work) = (shapedBits, work);
        int labelBits = GrayLabels.BitsPerDimension(bitsPerSubcarrier);
        uniformBits = shapedBits == 0 ? 0 : labelBits - shapedBits;
        mapper = new(bitsPerSubcarrier);
        demapper = new(subcarriers, bitsPerSubcarrier, Simd.Width);
        bool IsShaped(int bit) => bit % labelBits >= 1 && bit % labelBits <= shapedBits;
        streamOfRow = GatherOf(bit => shapedBits == 0 || IsShaped(bit));
        uniformOfRow = uniformBits > 1 ? GatherOf(bit => !IsShaped(bit)) : null;
    }

    public void Modulate(ReadOnlySpan<byte> info, in LdpcFraming framing, float scale, Span<Iq> points)
    {
        LdpcCode code = framing.Code;
        Span<byte> codewords = work.Coded.TakeWithSlack(framing.Count * code.Length);
        for (int i = 0, position = 0; i < framing.Count; i++)
        {
            int count = framing.Share(i).InfoBits;
            Span<byte> codeword = codewords.Slice(i * code.Length, code.Length);
            PackedBits.Unpack(info, position, codeword[..count]);
            codeword[count..code.InfoLength].Clear();
            code.Encode(codeword[..code.InfoLength], codeword);
            position += count;
        }

        MapCodewords(codewords, framing, scale, points);
    }

    /// <summary>Maps codewords that lie end to end, one bit a byte, whether or not they satisfy their checks.</summary>
    [SkipLocalsInit]
    public void MapCodewords(ReadOnlySpan<byte> codewords, in LdpcFraming framing, float scale, Span<Iq> points)
    {
        LdpcCode code = framing.Code;
        Span<byte> stream = work.OnAir.TakeBits(points.Length * bitsPerSubcarrier);
        Span<byte> uniform = work.UniformBits.TakeBits(2 * points.Length * uniformBits);
        Span<byte> room = stackalloc byte[LongestCode];
        for (int i = 0, streamed = 0, apart = 0; i < framing.Count; i++)
        {
            CodewordShare share = framing.Share(i);
            ReadOnlySpan<byte> codeword = codewords.Slice(i * code.Length, code.Length);
            ReadOnlySpan<byte> sent = framing.IsWhole(share) ? codeword : framing.CollectSent(share, codeword, room);
            int count = sent.Length;
            int uniformCount = UniformBitsOf(share);
            for (int left = share.SentBits - uniformCount; left > 0; left -= count)
            {
                PackedBits.Pack(sent[..Math.Min(left, count)], stream, streamed);
                streamed += Math.Min(left, count);
            }

            PackedBits.Pack(sent[(count - uniformCount)..count], uniform, apart);
            apart += uniformCount;
        }

        if (shapedBits > 0)
        {
            mapper.MapSplit(stream, uniform, shapedBits, scale, points);
        }
        else
        {
            mapper.Map(stream, scale, points);
        }
    }

    /// <summary>
    /// Fills <paramref name="info"/>, and leaves the whole codewords in <paramref name="decisions"/>.
    /// </summary>
    public void Demodulate(
        in ReceivedSymbols received,
        AmplitudePriors? priors,
        in LdpcFraming framing,
        Span<byte> info,
        Scratch<byte> decisions
    )
    {
        LdpcCode code = framing.Code;
        int symbols = received.Points.Length / subcarriers;
        int length = framing.Count * code.Length;
        Span<byte> codewords = decisions.Take(length);
        if (work.Exact)
        {
            demapper.Exact(
                received,
                [new(symbols, priors)],
                work.Unquantised.Rows.TakeWithSlack(symbols * demapper.RowLength)
            );
            ReadOnlySpan<float> llrs = Assemble(work.Unquantised, symbols, framing);
            for (int start = 0; start < length; start += code.Length)
            {
                work.SumProduct(code).Decode(llrs.Slice(start, code.Length), codewords.Slice(start, code.Length));
            }
        }
        else
        {
            demapper.Quantised(
                received,
                [new(symbols, priors)],
                exact: false,
                LayeredDecoder.LlrScale,
                LayeredDecoder.MaxLlr,
                work.Quantised.Rows.TakeWithSlack(symbols * demapper.RowLength)
            );
            work.Layered(code).DecodeBatch(Assemble(work.Quantised, symbols, framing), codewords);
        }

        for (int i = 0, position = 0; i < framing.Count; i++)
        {
            int count = framing.Share(i).InfoBits;
            PackedBits.Pack(codewords.Slice(i * code.Length, count), info, position);
            position += count;
        }
    }

    /// <summary>How many of a codeword's sent bits travel apart from the shaped ones.</summary>
    public int UniformBitsOf(in CodewordShare share) =>
        uniformBits == 0 ? 0 : share.SentBits / (shapedBits + uniformBits) * uniformBits;

    private static void AddRepeats<T>(ReadOnlySpan<T> repeats, Span<T> llrs)
        where T : INumber<T>
    {
        for (int i = 0; i < repeats.Length; i++)
        {
            ref T llr = ref llrs[i % llrs.Length];
            llr = T.CreateTruncating(
                Math.Clamp(float.CreateTruncating(llr) + float.CreateTruncating(repeats[i]), -CertainZero, CertainZero)
            );
        }
    }

    private Gather GatherOf(Func<int, bool> takesBit)
    {
        IEnumerable<int> bits = Enumerable.Range(0, subcarriers * bitsPerSubcarrier).Where(takesBit);
        return Gather.OfItems(
            [.. bits.Select(bit => Demapper.PositionInRow(bit, subcarriers, bitsPerSubcarrier))],
            Simd.Width
        );
    }

    // From the demapper's rows to whole codewords, end to end.
    [SkipLocalsInit]
    private Span<T> Assemble<T>(LlrBuffers<T> buffers, int symbols, in LdpcFraming framing)
        where T : unmanaged, INumber<T>
    {
        LdpcCode code = framing.Code;
        int uniformPerSymbol = 2 * subcarriers * uniformBits;
        int streamedPerSymbol = subcarriers * bitsPerSubcarrier - uniformPerSymbol;
        Span<T> stream = buffers.Stream.TakeWithSlack(symbols * streamedPerSymbol);
        Span<T> uniform = buffers.UniformBits.TakeWithSlack(symbols * uniformPerSymbol);
        streamOfRow.Apply<T>(buffers.Rows.Items, demapper.RowLength, stream, streamedPerSymbol, symbols);
        uniformOfRow?.Apply<T>(buffers.Rows.Items, demapper.RowLength, uniform, uniformPerSymbol, symbols);
        for (int i = 0; uniformBits == 1 && i < symbols; i++)
        {
            buffers
                .Rows.Items.Slice(i * demapper.RowLength, uniformPerSymbol)
                .CopyTo(uniform[(i * uniformPerSymbol)..]);
        }

        Span<T> llrs = buffers.DecoderInput.Take(framing.Count * code.Length);
        Span<T> room = stackalloc T[LongestCode];
        for (int i = 0; i < framing.Count; i++)
        {
            CodewordShare share = framing.Share(i);
            int uniformCount = UniformBitsOf(share);
            int streamed = share.InfoBits + share.ParityBits - uniformCount;
            Span<T> codeword = llrs.Slice(i * code.Length, code.Length);
            Span<T> sent = framing.IsWhole(share) ? codeword : room;
            stream[..streamed].CopyTo(sent);
            uniform[..uniformCount].CopyTo(sent[streamed..]);
            AddRepeats<T>(stream.Slice(streamed, share.RepeatedBits), sent[..streamed]);
            stream = stream[(streamed + share.RepeatedBits)..];
            uniform = uniform[uniformCount..];
            if (!framing.IsWhole(share))
            {
                framing.PlaceSent(share, sent, T.CreateTruncating(CertainZero), codeword);
            }
        }

        return llrs;
    }
}
