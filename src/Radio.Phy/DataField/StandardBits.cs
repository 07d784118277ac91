using Radio.Coding;
using Radio.Pas;

namespace Radio.Phy;

/// <summary>
/// What a standard frame gives its encoder: SERVICE, the PSDU and padding, all scrambled (IEEE 802.11-2020, 17.3.5).
/// </summary>
internal static class StandardBits
{
    private const int ServiceBytes = FieldSizes.ServiceBits / 8;

    /// <summary>
    /// Writes the first <paramref name="bits"/> inputs, with <paramref name="offset"/> zero bytes before the PSDU. The
    /// buffer needs slack.
    /// </summary>
    public static void Scramble(ReadOnlySpan<byte> psdu, int scramblerState, int bits, Span<byte> input, int offset = 0)
    {
        Span<byte> used = input[..PackedBits.BytesFor(bits)];
        int start = ServiceBytes + offset;
        used[..start].Clear();
        psdu.CopyTo(used[start..]);
        used[(start + psdu.Length)..].Clear();
        Scrambler.Apply(used, scramblerState);
    }

    /// <summary>
    /// Fills <paramref name="psdu"/> from <paramref name="offset"/> bytes after SERVICE, by the scrambler state that SERVICE
    /// shows.
    /// </summary>
    public static void Descramble(ReadOnlySpan<byte> input, Span<byte> psdu, int offset = 0)
    {
        input.Slice(ServiceBytes + offset, psdu.Length).CopyTo(psdu);
        int state = Scrambler.StateFromFirstBits(input[0]);
        if (state != 0)
        {
            Scrambler.Apply(psdu, StateAfter(ServiceBytes + offset, state));
        }
    }

    /// <summary>Zeroes the tail that follows a PSDU of <paramref name="length"/> bytes.</summary>
    public static void Terminate(Span<byte> input, int length) =>
        input[ServiceBytes + length] &= 0xFF << FieldSizes.TailBits & 0xFF;

    private static int StateAfter(int bytes, int state) => Scrambler.Apply(stackalloc byte[bytes], state);
}
