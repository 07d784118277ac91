using Radio.Coding;
using Radio.Pas;

namespace Radio.Phy;

/// <summary>The data bits that a PAS codec carries: a PSDU and zeros, scrambled and whitened.</summary>
internal sealed class PaddedData
{
    private readonly Scratch<byte> buffer = new();

    public Span<byte> Buffer(int bits) => buffer.TakeBits(bits);

    public Span<byte> Fill(ReadOnlySpan<byte> psdu, int bits, int scramblerState)
    {
        Span<byte> data = Buffer(bits);
        psdu.CopyTo(data);
        data[psdu.Length..PackedBits.BytesFor(bits)].Clear();
        Scramble(bits, scramblerState);
        return data;
    }

    /// <summary>Takes the PSDU from the buffer, and returns whether the padding is right.</summary>
    public bool Read(Span<byte> psdu, int bits, int scramblerState)
    {
        Scramble(bits, scramblerState);
        buffer.Items[..psdu.Length].CopyTo(psdu);
        return PackedBits.IsZero(buffer.Items, 8 * psdu.Length, bits);
    }

    private void Scramble(int bits, int state)
    {
        Span<byte> data = buffer.Items[..PackedBits.BytesFor(bits)];
        Scrambler.Apply(data, state);
        Whitening.Apply(data);
    }
}
