using Radio.Coding;

namespace Radio.Pas;

/// <summary>
/// How a frame's bits are divided among LDPC codewords, and which bits of each are shortened, punctured or repeated.
/// </summary>
internal readonly struct LdpcFraming
{
    private readonly int infoBits;
    private readonly int puncturedBits;
    private readonly int repeatedBits;

    // Of a pas frame, whose first codewords cover one dimension more than the rest.
    private readonly bool isPas;
    private readonly int longerCodewords;
    private readonly CodewordShare longerShare;
    private readonly CodewordShare shorterShare;

    private LdpcFraming(LdpcCode code, int count, int infoBits, int puncturedBits, int repeatedBits)
    {
        (Code, Count) = (code, count);
        ParityBlocks = (code.Length - code.InfoLength) / code.BlockSize;
        (this.infoBits, this.puncturedBits, this.repeatedBits) = (infoBits, puncturedBits, repeatedBits);
        SentBits = infoBits + count * (code.Length - code.InfoLength) - puncturedBits + repeatedBits;
    }

    private LdpcFraming(LdpcCode code, int count, int dimensions, int bitsPerDimension)
    {
        (Code, Count) = (code, count);
        ParityBlocks = (code.Length - code.InfoLength) / code.BlockSize;
        isPas = true;
        (int each, longerCodewords) = Math.DivRem(dimensions, count);
        longerShare = InProportion((each + 1) * bitsPerDimension, code.Rate);
        shorterShare = InProportion(each * bitsPerDimension, code.Rate);
        infoBits = longerCodewords * longerShare.InfoBits + (count - longerCodewords) * shorterShare.InfoBits;
        SentBits = dimensions * bitsPerDimension;
    }

    public LdpcCode Code { get; }

    public int Count { get; }

    public int SentBits { get; }

    public int ParityBlocks { get; }

    public int InfoBits => infoBits;

    /// <summary>The encoding process of IEEE 802.11-2020, 19.3.11.7.5, for one stream without STBC.</summary>
    public static LdpcFraming ForHt(int payloadBits, int codedBitsPerSymbol, CodeRate rate)
    {
        int symbols = DivideUp(payloadBits * rate.Denominator(), codedBitsPerSymbol * rate.Numerator());
        int available = symbols * codedBitsPerSymbol;
        int extra = PuncturesTooMuch(payloadBits, available, rate) ? codedBitsPerSymbol : 0;
        return ForStandard(payloadBits, available, available + extra, rate);
    }

    /// <summary>Whether that process asks for more room than the <paramref name="availableBits"/>.</summary>
    public static bool PuncturesTooMuch(int payloadBits, int availableBits, CodeRate rate)
    {
        LdpcFraming framing = ForStandard(payloadBits, availableBits, availableBits, rate);
        int parity = framing.Count * (framing.Code.Length - framing.Code.InfoLength);
        int shortened = framing.Count * framing.Code.InfoLength - payloadBits;
        int punctured = framing.puncturedBits;
        return (10 * punctured > parity && 10 * shortened < 12 * punctured * rate.Numerator())
            || 10 * punctured > 3 * parity;
    }

    /// <summary>
    /// The codewords that the standard chooses for the <paramref name="availableBits"/>, punctured or repeated to the
    /// <paramref name="sentBits"/>.
    /// </summary>
    public static LdpcFraming ForStandard(int payloadBits, int availableBits, int sentBits, CodeRate rate)
    {
        // R = n / d, and 1 - R = 1 / d.
        (int n, int d) = (rate.Numerator(), rate.Denominator());
        int spare = (availableBits - payloadBits) * d;
        (int count, int length) = availableBits switch
        {
            <= 648 => (1, spare >= 912 ? 1296 : 648),
            <= 1296 => (1, spare >= 1464 ? 1944 : 1296),
            <= 1944 => (1, 1944),
            <= 2592 => (2, spare >= 2916 ? 1944 : 1296),
            _ => (DivideUp(payloadBits * d, 1944 * n), 1944),
        };
        LdpcCode code = LdpcCode.Get(length, rate);
        int surplus = sentBits - payloadBits - count * (length - code.InfoLength);
        return new(code, count, payloadBits, Math.Max(0, -surplus), Math.Max(0, surplus));
    }

    /// <summary>
    /// The fewest codewords that cover the dimensions, in the shortest code that holds them. Each is shortened and
    /// punctured in proportion, so the code rate stays what it is, whatever the frame's length.
    /// </summary>
    public static LdpcFraming ForPas(int dimensions, int bitsPerDimension, int longestCode, CodeRate rate)
    {
        int count = DivideUp(dimensions, longestCode / bitsPerDimension);
        int shortest = LdpcCode.Lengths[0];
        int length = shortest * DivideUp(DivideUp(dimensions, count) * bitsPerDimension, shortest);
        return new(LdpcCode.Get(length, rate), count, dimensions, bitsPerDimension);
    }

    public CodewordShare Share(int codeword)
    {
        if (isPas)
        {
            return codeword < longerCodewords ? longerShare : shorterShare;
        }

        return new(
            Code.InfoLength - Part(Count * Code.InfoLength - infoBits, codeword),
            Code.Length - Code.InfoLength - Part(puncturedBits, codeword),
            Part(repeatedBits, codeword)
        );
    }

    /// <summary>Whether a codeword is sent with nothing shortened or punctured.</summary>
    public bool IsWhole(in CodewordShare share) => share.InfoBits + share.ParityBits == Code.Length;

    /// <summary>How many bits at the start of a parity block are sent.</summary>
    public int SentOfBlock(int block, in CodewordShare share)
    {
        // HT punctures from the end. A pas frame may lose half its parity, and neighbouring blocks lost together decode
        // badly.
        int blocks = ParityBlocks;
        int turn = isPas ? SpreadTurn(block, blocks) : blocks - 1 - block;
        int punctured = Code.Length - Code.InfoLength - share.ParityBits;
        return Code.BlockSize - Math.Clamp(punctured - turn * Code.BlockSize, 0, Code.BlockSize);
    }

    /// <summary>The bits that are sent of a codeword, without repeats, at the start of <paramref name="room"/>.</summary>
    public Span<byte> CollectSent(scoped in CodewordShare share, scoped ReadOnlySpan<byte> codeword, Span<byte> room)
    {
        codeword[..share.InfoBits].CopyTo(room);
        int count = share.InfoBits;
        for (int block = 0; block < ParityBlocks; block++)
        {
            int kept = SentOfBlock(block, share);
            codeword.Slice(Code.InfoLength + block * Code.BlockSize, kept).CopyTo(room[count..]);
            count += kept;
        }

        return room[..count];
    }

    /// <summary>The inverse of <see cref="CollectSent"/>, for LLRs. Those of punctured bits are zero.</summary>
    public void PlaceSent<T>(in CodewordShare share, ReadOnlySpan<T> sent, T shortened, Span<T> codeword)
    {
        sent[..share.InfoBits].CopyTo(codeword);
        codeword[share.InfoBits..Code.InfoLength].Fill(shortened);
        codeword[Code.InfoLength..].Clear();
        for (int block = 0, used = share.InfoBits; block < ParityBlocks; block++)
        {
            int kept = SentOfBlock(block, share);
            sent.Slice(used, kept).CopyTo(codeword[(Code.InfoLength + block * Code.BlockSize)..]);
            used += kept;
        }
    }

    private static CodewordShare InProportion(int sent, CodeRate rate)
    {
        int info = DivideUp(sent * rate.Numerator(), rate.Denominator());
        return new(info, sent - info);
    }

    private static int SpreadTurn(int block, int blocks)
    {
        ReadOnlySpan<byte> order = blocks switch
        {
            4 => [1, 3, 2, 0],
            6 => [1, 5, 3, 2, 4, 0],
            8 => [1, 5, 3, 7, 2, 6, 4, 0],
            _ => [1, 7, 3, 9, 5, 11, 2, 8, 4, 10, 6, 0],
        };
        return order.IndexOf((byte)block);
    }

    private static int DivideUp(int a, int b) => (a + b - 1) / b;

    // Equal parts, the first codewords taking one more.
    private int Part(int total, int codeword) => total / Count + (codeword < total % Count ? 1 : 0);
}
