using Radio.Phy;

namespace Radio.Experiments;

internal enum MarkerKind : byte
{
    /// <summary>The block starts here, and all before it have ended.</summary>
    Boundary,

    /// <summary>The block goes on. It shows that the link is alive at levels where no other frame gets through.</summary>
    Heartbeat,

    /// <summary>A boundary after which the transmitter stops.</summary>
    Final,
}

/// <summary>A strong, robust frame that tells the receiver where the schedule stands. It is never scored.</summary>
/// <param name="Kind">What it marks.</param>
/// <param name="Block">The block that starts or goes on.</param>
/// <param name="Plan">The fingerprint of the transmitter's plan.</param>
/// <param name="Sample">Samples sent before it, which shows samples lost on the way.</param>
/// <param name="Previous">What the transmitter measured on each arm of the block that ends; may be empty.</param>
internal sealed record Marker(MarkerKind Kind, long Block, ulong Plan, long Sample, IReadOnlyList<SentPower> Previous)
{
    /// <summary>Samples between heartbeats.</summary>
    public const int Interval = 1 << 20;

    // Clocks may differ by this much.
    private const double ClockTolerance = 1.1e-3;

    // One symbol of 64 samples, by which echoes may move the start that is found for a marker.
    private const int TimingTolerance = 64;

    private const int FixedLength = 4 + 8 + 1 + 3 * 8 + 4;
    private const int BytesPerArm = 3 * 4 + 8;

    // The last character is the version. As a frame's number these bytes would be negative, so no frame of a schedule has them.
    private static ReadOnlySpan<byte> Signature =>
        [(byte)'R', (byte)'a', (byte)'d', (byte)'i', (byte)'o', (byte)'X', (byte)'1', 0xFF];

    /// <summary>By how many samples the distance of two markers may change on the way, with no sample lost.</summary>
    public static double SpacingTolerance(long sent) => TimingTolerance + ClockTolerance * Math.Abs(sent);

    public static Marker? Read(ReadOnlySpan<byte> psdu)
    {
        (int arms, int spare) = Math.DivRem(psdu.Length - FixedLength, BytesPerArm);
        if (
            arms is < 0 or > ExperimentPlan.MaxArms
            || spare != 0
            || !psdu[FrameSchedule.MacStart.Length..].StartsWith(Signature)
        )
        {
            return null;
        }

        using var reader = new BinaryReader(
            new MemoryStream(psdu[(FrameSchedule.MacStart.Length + Signature.Length)..].ToArray())
        );
        var marker = new Marker(
            (MarkerKind)reader.ReadByte(),
            reader.ReadInt64(),
            reader.ReadUInt64(),
            reader.ReadInt64(),
            [
                .. Enumerable
                    .Range(0, arms)
                    .Select(_ => new SentPower(
                        reader.ReadSingle(),
                        reader.ReadSingle(),
                        reader.ReadSingle(),
                        reader.ReadInt64()
                    )),
            ]
        );
        bool sound =
            Enum.IsDefined(marker.Kind)
            && marker.Block is >= 0 and < 2 * FrameId.FirstProbe
            && marker.Sample >= 0
            && marker.Previous.All(power => power.IsSound());
        return sound ? marker : null;
    }

    public byte[] ToPsdu()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(FrameSchedule.MacStart);
        writer.Write(Signature);
        writer.Write((byte)Kind);
        writer.Write(Block);
        writer.Write(Plan);
        writer.Write(Sample);
        foreach (SentPower power in Previous)
        {
            writer.Write(power.MeanDb);
            writer.Write(power.PaprDb);
            writer.Write(power.PeakDb);
            writer.Write(power.ClippedSamples);
        }

        return Fcs.Append(bytes.ToArray());
    }
}
