using System.Numerics;

namespace Radio.Coding;

/// <summary>
/// The x^7 + x^4 + 1 scrambler of IEEE 802.11-2020, 17.3.5.5. Bit 0 of a state is the newest register (x1) and bit 6
/// the oldest (x7).
/// </summary>
internal static class Scrambler
{
    /// <summary>States are numbered from 1 to this.</summary>
    public const int States = 127;

    private const int Period = States;

    // Eight periods of bits fill 127 bytes, and each state starts exactly one of them. Stored twice, so a run never
    // wraps.
    private static readonly byte[] Sequence = new byte[2 * Period];
    private static readonly byte[] StateAtByte = new byte[Period];
    private static readonly byte[] ByteOfState = new byte[Period + 1];
    private static readonly byte[] StateOfFirstBits = new byte[Period + 1];

#pragma warning disable CA1810 // One walk through the sequence fills all four tables.
    static Scrambler()
#pragma warning restore CA1810
    {
        int state = 1;
        for (int position = 0; position < Period; position++)
        {
            StateAtByte[position] = (byte)state;
            ByteOfState[state] = (byte)position;
            int bits = 0;
            for (int bit = 0; bit < 8; bit++)
            {
                int feedback = ((state >> 6) ^ (state >> 3)) & 1;
                state = ((state << 1) | feedback) & 0x7F;
                bits |= feedback << bit;
            }

            Sequence[position] = Sequence[position + Period] = (byte)bits;
            StateOfFirstBits[bits & 0x7F] = StateAtByte[position];
        }
    }

    /// <summary>
    /// Scrambles or descrambles in place from <paramref name="state"/> (1 to 127), and returns the state to go on with.
    /// </summary>
    public static int Apply(Span<byte> packedLsbFirst, int state)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(state, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(state, Period);
        int position = ByteOfState[state];
        Span<byte> rest = packedLsbFirst;
        for (; rest.Length >= Vector<byte>.Count; rest = rest[Vector<byte>.Count..])
        {
            (new Vector<byte>(rest) ^ new Vector<byte>(Sequence, position)).CopyTo(rest);
            position += Vector<byte>.Count;
            position -= position >= Period ? Period : 0;
        }

        for (int i = 0; i < rest.Length; i++)
        {
            rest[i] ^= Sequence[position + i];
        }

        return StateAtByte[(position + rest.Length) % Period];
    }

    /// <summary>
    /// The initial state that turns seven zeros (the start of the SERVICE field) into the low seven bits given.
    /// Returns 0, which is no state, if they are all zero: such a frame is damaged.
    /// </summary>
    public static int StateFromFirstBits(int firstSevenBitsLsbFirst) => StateOfFirstBits[firstSevenBitsLsbFirst & 0x7F];
}
