using System.Buffers.Binary;
using Radio.Coding;
using Radio.Phy;

namespace Radio.Experiments;

/// <summary>
/// A frame's place in the schedule. A <i>block</i> is the frames of one level; in each <i>turn</i> of it every arm sends one.
/// Sweep blocks count up through the repeats of the sweep; those of a first pass start at <see cref="FirstProbe"/>.
/// </summary>
internal readonly record struct FrameId(long Block, int Turn, int Arm)
{
    public const long FirstProbe = 1L << 35;

    private const int ArmBits = 3;
    private const int TurnBits = 24;

    /// <summary>The same for the frames of one turn.</summary>
    public long TurnKey => Block << TurnBits | (uint)Turn;

    public long Key => TurnKey << ArmBits | (uint)Arm;

    public static FrameId FromKey(long key) =>
        new(
            key >>> (TurnBits + ArmBits),
            (int)(key >> ArmBits) & ((1 << TurnBits) - 1),
            (int)key & ((1 << ArmBits) - 1)
        );
}

/// <summary>
/// What each frame holds and when it is sent, from the plan's seed alone. A frame names itself, so scoring needs no timing.
/// Recordings are scored with this, so it must not change.
/// </summary>
internal sealed class FrameSchedule(ExperimentPlan plan)
{
    public const int ShortestPayload = BodyStart + Fcs.Length;

    private const int IdStart = 4;
    private const int BodyStart = IdStart + sizeof(long);
    private const long BodyStream = 0x_E1;
    private const long OrderStream = 0x_E2;

    /// <summary>Frame control and duration of a data frame that reserves no air, for the sake of Wi-Fi stations that overhear it.</summary>
    public static ReadOnlySpan<byte> MacStart => [0x08, 0, 0, 0];

    /// <summary>Writes the frame's bytes and returns its scrambler state. Within a turn only the arm's number differs.</summary>
    public int Write(FrameId id, Span<byte> psdu)
    {
        var random = new SeededRandom(plan.Seed, id.TurnKey, BodyStream);
        MacStart.CopyTo(psdu);
        BinaryPrimitives.WriteInt64LittleEndian(psdu[IdStart..], id.Key);
        random.Fill(psdu[BodyStart..^Fcs.Length]);
        Fcs.Write(psdu);
        return 1 + random.Next(Scrambler.States);
    }

    /// <summary>The frame that these bytes are, if they equal what was sent in every bit.</summary>
    public FrameId? Identify(ReadOnlySpan<byte> psdu)
    {
        if (psdu.Length != plan.Payload)
        {
            return null;
        }

        FrameId id = FrameId.FromKey(BinaryPrimitives.ReadInt64LittleEndian(psdu[IdStart..]));
        Span<byte> sent = stackalloc byte[psdu.Length];
        Write(id, sent);
        return id.Arm < plan.Arms.Count && psdu.SequenceEqual(sent) ? id : null;
    }

    /// <summary>The arms in the order they take this turn.</summary>
    public void Order(long block, int turn, Span<int> arms)
    {
        var random = new SeededRandom(plan.Seed, new FrameId(block, turn, 0).TurnKey, OrderStream);
        for (int i = 0; i < arms.Length; i++)
        {
            int place = random.Next(i + 1);
            arms[i] = arms[place];
            arms[place] = i;
        }
    }
}
