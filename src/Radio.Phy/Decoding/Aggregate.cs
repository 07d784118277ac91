using System.Buffers.Binary;
using Radio.Phy.Formats;
using Radio.Phy.Headers;

namespace Radio.Phy.Decoding;

/// <summary>Joins MPDUs into an A-MPDU, and splits one at its delimiters (802.11-2016, 9.7.1).</summary>
internal static class Aggregate
{
    public const int DelimiterLength = 4;

    private const byte Signature = 0x4E;

    /// <summary>A delimiter of no MPDU, which spaces out the others.</summary>
    public static ReadOnlySpan<byte> EmptyDelimiter => [0x00, 0x00, 0x14, Signature];

    /// <summary>The same with its end flag set. No MPDU follows it.</summary>
    public static ReadOnlySpan<byte> EndDelimiter => [0x01, 0x00, 0x79, Signature];

    /// <summary>An MPDU with its delimiter, padded to whole words.</summary>
    public static int SubframeLength(int mpduLength) => DelimiterLength + WholeWords(mpduLength);

    /// <summary>The A-MPDU up to where the padding of its end would start.</summary>
    /// <exception cref="BadInputException">The mode has no A-MPDUs, or an MPDU does not fit.</exception>
    public static byte[] Join(Mode mode, IReadOnlyList<byte[]> mpdus)
    {
        FrameFormat format = mode.Format;
        if (format.MaxAggregateLength == 0 || mode.IsCompatible)
        {
            throw new BadInputException($"A frame in mode '{mode}' holds one PSDU. Unshaped HT, VHT and HE hold more.");
        }

        if (mpdus.FirstOrDefault(mpdu => mpdu.Length < 1 || mpdu.Length > format.MaxPsduLength) is byte[] unfit)
        {
            throw new BadInputException(
                $"A part of an A-MPDU in mode '{mode}' has 1 to {format.MaxPsduLength} bytes, not {unfit.Length}."
            );
        }

        byte[] joined = new byte[mpdus.Sum(mpdu => SubframeLength(mpdu.Length))];
        int position = 0;
        foreach (byte[] mpdu in mpdus)
        {
            position += WriteSubframe(
                mpdu,
                alone: format.AlwaysAggregates && mpdus.Count == 1,
                joined.AsSpan(position)
            );
        }

        // 802.11n does not pad the last part.
        return format.AlwaysAggregates ? joined : joined[..^(-mpdus[^1].Length & 3)];
    }

    /// <summary>Returns the length written. An MPDU that is <paramref name="alone"/> sets the end flag.</summary>
    public static int WriteSubframe(ReadOnlySpan<byte> mpdu, bool alone, Span<byte> subframe)
    {
        // The two highest of the length's 14 bits come first.
        int field = ((mpdu.Length & 0xFFF) << 4) | (mpdu.Length >> 12 << 2) | (alone ? 1 : 0);
        BinaryPrimitives.WriteUInt16LittleEndian(subframe, (ushort)field);
        subframe[2] = Crc(field);
        subframe[3] = Signature;
        mpdu.CopyTo(subframe[DelimiterLength..]);
        subframe[(DelimiterLength + mpdu.Length)..SubframeLength(mpdu.Length)].Clear();
        return SubframeLength(mpdu.Length);
    }

    /// <summary>Fills what the subframes leave of a PSDU.</summary>
    public static void PadEnd(Span<byte> rest)
    {
        for (; rest.Length >= DelimiterLength; rest = rest[DelimiterLength..])
        {
            EndDelimiter.CopyTo(rest);
        }

        rest.Clear();
    }

    /// <summary>
    /// Finds the next MPDU whose delimiter is at or after <paramref name="position"/>, stepping over damaged ones, and
    /// moves past it. When there is none, the position is where the padding of the end starts.
    /// </summary>
    public static bool TryNext(FrameFormat format, ReadOnlySpan<byte> psdu, ref int position, out Range mpdu)
    {
        mpdu = default;
        for (; position + DelimiterLength <= psdu.Length; position += DelimiterLength)
        {
            if (psdu[position + 3] != Signature)
            {
                continue;
            }

            // 802.11n reserves the end flag and the high bits of the length.
            if (format.AlwaysAggregates && psdu[position..].StartsWith(EndDelimiter))
            {
                return false;
            }

            int field = BinaryPrimitives.ReadUInt16LittleEndian(psdu[position..]);
            int length = (field >> 4) | (format.AlwaysAggregates ? (field & 0b1100) << 10 : 0);
            int start = position + DelimiterLength;
            if (length > 0 && start + length <= psdu.Length && Crc(field) == psdu[position + 2])
            {
                mpdu = start..(start + length);
                position = WholeWords(start + length);
                return true;
            }
        }

        return false;
    }

    private static int WholeWords(int bytes) => (bytes + 3) & ~3;

    private static byte Crc(int field)
    {
        Span<byte> bits = stackalloc byte[16];
        SignalBits.Write(field, bits);
        return (byte)SignalBits.Crc8(bits);
    }
}
