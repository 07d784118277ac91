namespace Radio.Pas;

/// <summary>
/// What is sent of one LDPC codeword: its first information bits (the rest are zero), some parity, then all that again
/// in part.
/// </summary>
internal readonly record struct CodewordShare(int InfoBits, int ParityBits, int RepeatedBits = 0)
{
    public int SentBits => InfoBits + ParityBits + RepeatedBits;
}
