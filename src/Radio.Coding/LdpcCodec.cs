using Radio.Input;

namespace Radio.Coding;

/// <summary>
/// One of the twelve 802.11n LDPC codes on its own, a whole codeword at a time. Bits are one to a byte. An instance
/// serves one thread at a time.
/// </summary>
public sealed class LdpcCodec
{
    private readonly LdpcCode code;
    private readonly SumProductDecoder decoder;

    /// <summary>Creates the codec for codewords of 648, 1296 or 1944 bits.</summary>
    /// <exception cref="BadInputException">There is no such code.</exception>
    public LdpcCodec(int length, CodeRate rate)
    {
        code = LdpcCode.Lengths.Contains(length)
            ? LdpcCode.Get(length, rate.Validate())
            : throw new BadInputException($"An LDPC codeword has 648, 1296 or 1944 bits, not {length}.");
        decoder = new(code);
    }

    /// <summary>The data bits in a codeword.</summary>
    public int DataLength => code.InfoLength;

    /// <summary>The codeword: the data, then the parity.</summary>
    /// <exception cref="BadInputException">The data is not <see cref="DataLength"/> zeros and ones.</exception>
    public byte[] Encode(ReadOnlySpan<byte> data)
    {
        RequireLength(data.Length, DataLength, "data bits");
        BitStrings.RequireZerosAndOnes(data);
        var codeword = new byte[code.Length];
        code.Encode(data, codeword);
        return codeword;
    }

    /// <summary>
    /// Runs up to 50 iterations of the sum-product algorithm, and returns whether every check then holds.
    /// </summary>
    /// <param name="llrs">ln(P(0) / P(1)) of each bit of a codeword. NaN counts as 0.</param>
    /// <param name="data">The decisions, right or wrong.</param>
    /// <exception cref="BadInputException">The LLRs are not those of one codeword.</exception>
    public bool TryDecode(ReadOnlySpan<float> llrs, out byte[] data)
    {
        RequireLength(llrs.Length, code.Length, "LLRs");
        float[] numbers = Array.ConvertAll(llrs.ToArray(), llr => float.IsNaN(llr) ? 0 : llr);
        var codeword = new byte[code.Length];
        bool checksHold = decoder.Decode(numbers, codeword);
        data = codeword[..DataLength];
        return checksHold;
    }

    private static void RequireLength(int given, int needed, string items)
    {
        if (given != needed)
        {
            throw new BadInputException($"A codeword of this code takes {needed} {items}, not {given}.");
        }
    }
}
