using System.Buffers.Binary;

namespace Radio.Adaptation;

/// <summary>What a receiver feeds back about one frame's channel. Any bytes of the right length are a valid one.</summary>
/// <param name="Levels">The SNR of each data subcarrier, in quarter decibels above <see cref="LowestDb"/>.</param>
/// <param name="KnownMap">The id of the last map that the receiver heard from this sender, if it still holds it.</param>
internal sealed record ChannelReport(byte[] Levels, int? KnownMap)
{
    public const float LowestDb = -12;

    private const float StepsPerDb = 4;
    private const int MapBytes = 3;

    public int Length => LengthFor(Levels.Length);

    public static int LengthFor(int tones) => MapBytes + tones;

    public static byte LevelOf(double snr) =>
        snr > 0
            ? (byte)Math.Clamp(Math.Round((Decibels.FromPower(snr) - LowestDb) * StepsPerDb), 0, byte.MaxValue)
            : (byte)0;

    /// <summary>Null unless it has the length of a report on so many subcarriers.</summary>
    public static ChannelReport? Read(ReadOnlySpan<byte> bytes, int tones) =>
        bytes.Length == LengthFor(tones)
            ? new(
                bytes[MapBytes..].ToArray(),
                bytes[0] == 0 ? null : BinaryPrimitives.ReadUInt16LittleEndian(bytes[1..])
            )
            : null;

    public float SnrDb(int tone) => LowestDb + Levels[tone] / StepsPerDb;

    public void Write(Span<byte> bytes)
    {
        bytes[0] = KnownMap is null ? (byte)0 : (byte)1;
        BinaryPrimitives.WriteUInt16LittleEndian(bytes[1..], (ushort)(KnownMap ?? 0));
        Levels.CopyTo(bytes[MapBytes..]);
    }
}
