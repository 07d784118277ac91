using System.Numerics.Tensors;

namespace Radio.Phy;

/// <summary>
/// A fixed mask that shaped frames and their uniform arm add to their data. The 802.11 scrambler alone repeats every
/// 127 bits, which is too short to give a run of zeros the power of random data.
/// </summary>
internal static class Whitening
{
    private const int Seed = 0x4A80;

    // Eight periods of x^15 + x^14 + 1 would fill 32767 bytes; no frame's data needs half of that.
    private static readonly byte[] Mask = Generate(1 << 14);

    public static void Apply(Span<byte> data) => TensorPrimitives.Xor<byte>(data, Mask.AsSpan(0, data.Length), data);

    private static byte[] Generate(int length)
    {
        byte[] mask = new byte[length];
        for (int bit = 0, state = Seed; bit < 8 * length; bit++)
        {
            int feedback = ((state >> 14) ^ (state >> 13)) & 1;
            state = ((state << 1) | feedback) & 0x7FFF;
            mask[bit >> 3] |= (byte)(feedback << (bit & 7));
        }

        return mask;
    }
}
