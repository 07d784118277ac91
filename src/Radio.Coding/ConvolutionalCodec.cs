using Radio.Input;

namespace Radio.Coding;

/// <summary>
/// The 802.11 convolutional code on its own: terminated and punctured, neither scrambled nor interleaved. Bits are one
/// to a byte. An instance serves one thread at a time.
/// </summary>
public sealed class ConvolutionalCodec
{
    /// <summary>The most data bits in one block.</summary>
    public const int MaxDataLength = (1 << 20) - ConvolutionalCode.Memory;

    private readonly byte[] pattern;
    private readonly ViterbiDecoder viterbi = new();

    /// <summary>Creates the codec of one rate.</summary>
    /// <exception cref="BadInputException">There is no such rate.</exception>
    public ConvolutionalCodec(CodeRate rate) => pattern = ConvolutionalCode.PuncturePattern(rate.Validate()).ToArray();

    /// <summary>The coded bits of the data and of the six zeros that end the block.</summary>
    /// <exception cref="BadInputException">The data is too long, or not all 0 or 1.</exception>
    public byte[] Encode(ReadOnlySpan<byte> data)
    {
        BitStrings.RequireZerosAndOnes(data);
        var outputs = new byte[2 * Steps(data.Length)];
        ConvolutionalCode.Encode([.. data, .. new byte[ConvolutionalCode.Memory]], outputs);
        return [.. outputs.Where((_, output) => IsSent(output))];
    }

    /// <summary>The likeliest data, by the soft Viterbi algorithm.</summary>
    /// <param name="llrs">ln(P(0) / P(1)) of each coded bit. They are rounded to halves and limited to 15.5.</param>
    /// <exception cref="BadInputException">No block has that many coded bits.</exception>
    public byte[] Decode(ReadOnlySpan<float> llrs)
    {
        int steps = Steps(DataLength(llrs.Length));
        var depunctured = new sbyte[2 * steps];
        for (int output = 0, sent = 0; output < depunctured.Length; output++)
        {
            float llr = IsSent(output) ? llrs[sent++] : 0;
            depunctured[output] = sbyte.CreateSaturating(MathF.Round(llr * ViterbiDecoder.LlrScale));
        }

        var packed = new byte[(steps + 7) / 8];
        viterbi.Decode(depunctured, packed);
        IEnumerable<int> positions = Enumerable.Range(0, steps - ConvolutionalCode.Memory);
        return [.. positions.Select(bit => (byte)((packed[bit / 8] >> (bit % 8)) & 1))];
    }

    private static int Steps(int dataLength) =>
        dataLength <= MaxDataLength
            ? dataLength + ConvolutionalCode.Memory
            : throw new BadInputException($"A block holds at most {MaxDataLength} data bits, not {dataLength}.");

    private bool IsSent(int output) => pattern[output % pattern.Length] == 1;

    // Every step sends at least one bit, so the coded length gives the number of steps.
    private int DataLength(int codedLength)
    {
        (int steps, int sent) = (0, 0);
        for (; sent < codedLength; steps++)
        {
            sent += (IsSent(2 * steps) ? 1 : 0) + (IsSent(2 * steps + 1) ? 1 : 0);
        }

        return sent == codedLength && steps >= ConvolutionalCode.Memory
            ? steps - ConvolutionalCode.Memory
            : throw new BadInputException($"No block at this code rate has {codedLength} coded bits.");
    }
}
