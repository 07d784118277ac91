using System.Buffers.Binary;
using System.IO.Hashing;

namespace Radio.Phy;

/// <summary>The frame check sequence: the CRC-32 of a frame, in its last four bytes.</summary>
public static class Fcs
{
    /// <summary>The size of the sequence in bytes.</summary>
    public const int Length = 4;

    /// <summary>
    /// Whether the PSDU ends with the check sequence of the bytes before. False if it is too short to hold one.
    /// </summary>
    public static bool IsValid(ReadOnlySpan<byte> psdu) =>
        psdu.Length >= Length
        && Crc32.HashToUInt32(psdu[..^Length]) == BinaryPrimitives.ReadUInt32LittleEndian(psdu[^Length..]);

    /// <summary>A PSDU: the payload and its check sequence.</summary>
    public static byte[] Append(ReadOnlySpan<byte> payload)
    {
        byte[] psdu = new byte[payload.Length + Length];
        payload.CopyTo(psdu);
        Write(psdu);
        return psdu;
    }

    /// <summary>Overwrites the last four bytes with the check sequence of the others.</summary>
    internal static void Write(Span<byte> psdu) =>
        BinaryPrimitives.WriteUInt32LittleEndian(psdu[^Length..], Crc32.HashToUInt32(psdu[..^Length]));
}
