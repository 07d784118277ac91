using System.Buffers.Binary;
using System.Text;

namespace Radio.Files;

/// <summary>
/// The header of one file in a ustar archive. The framework's writer needs a file's length first, whereas a recording is
/// written in place and its header filled in afterwards.
/// </summary>
internal static class TarHeader
{
    public const int BlockSize = 512;
    public const int MaxNameBytes = 100;

    public static long Padded(long size) => (size + BlockSize - 1) / BlockSize * BlockSize;

    public static void Write(Stream output, string name, long size)
    {
        Span<byte> header = stackalloc byte[BlockSize];
        Encoding.UTF8.GetBytes(name, header[..MaxNameBytes]);
        WriteOctal(header[100..108], 0b110_100_100);
        WriteOctal(header[108..116], 0);
        WriteOctal(header[116..124], 0);
        if (size < 1L << 33)
        {
            WriteOctal(header[124..136], size);
        }
        else
        {
            // Eleven octal digits end at 8 GiB. A set top bit marks the field as binary.
            header[124] = 0x80;
            BinaryPrimitives.WriteInt64BigEndian(header[128..], size);
        }

        WriteOctal(header[136..148], DateTimeOffset.UtcNow.ToUnixTimeSeconds());
        "        0"u8.CopyTo(header[148..]);
        "ustar\000"u8.CopyTo(header[257..]);
        int checksum = 0;
        foreach (byte value in header)
        {
            checksum += value;
        }

        WriteOctal(header[148..155], checksum);
        output.Write(header);
    }

    private static void WriteOctal(Span<byte> field, long value) =>
        Encoding.ASCII.GetBytes(Convert.ToString(value, 8).PadLeft(field.Length - 1, '0') + '\0', field);
}
