using Radio.Coding;
using Radio.Pas;

namespace Radio.Phy;

/// <summary>The data bits that a PAS codec carries: a PSDU and padding, scrambled and whitened.</summary>
internal sealed class PaddedData(Scratch<byte>? shared = null)
{
    private readonly Scratch<byte> buffer = shared ?? new();

    public Span<byte> Buffer(int bits) => buffer.TakeBits(bits);

    public Span<byte> Fill(ReadOnlySpan<byte> psdu, int bits, int scramblerState)
    {
        Span<byte> data = Buffer(bits);
        int length = PackedBits.BytesFor(bits);

        // The padding repeats the PSDU. Zeros would take only 127 forms, whose mean power in a short frame can be 0.03
        // dB off.
        for (int filled = 0; filled < length; filled += psdu.Length)
        {
            psdu[..Math.Min(psdu.Length, length - filled)].CopyTo(data[filled..]);
        }

        Scramble(data[..length], scramblerState);
        return data;
    }

    /// <summary>Takes the PSDU from the buffer. The padding may be wrong.</summary>
    public void Read(Span<byte> psdu, int scramblerState)
    {
        buffer.Items[..psdu.Length].CopyTo(psdu);
        Scramble(psdu, scramblerState);
    }

    private static void Scramble(Span<byte> data, int state)
    {
        Scrambler.Apply(data, state);
        Whitening.Apply(data);
    }
}
