namespace Radio.Experiments;

/// <summary>Counts the delivered frames of one block, which arrive in order. Whatever the schedule holds beyond them is lost.</summary>
internal sealed class BlockTally(int arms, int turns)
{
    private readonly long[] delivered = new long[arms];
    private readonly long[] deliveredWithBaseline = new long[arms];
    private readonly double[] snrSums = new double[arms];
    private int turn = -1;
    private int armsInTurn;

    public BlockObserver? Observer { get; init; }

    public bool IsEmpty => turn < 0;

    /// <summary>False if the frame lies before one already counted, as after a restart of the transmitter. A repeat counts once.</summary>
    public bool TryAdd(FrameId id, double snrDb)
    {
        if (id.Turn < turn)
        {
            return false;
        }

        armsInTurn = id.Turn > turn ? 0 : armsInTurn;
        turn = id.Turn;
        if (turn >= turns || Has(id.Arm))
        {
            return true;
        }

        armsInTurn |= 1 << id.Arm;
        delivered[id.Arm]++;
        snrSums[id.Arm] += Decibels.ToPower(snrDb);
        for (int arm = 0; arm < arms && Has(0); arm++)
        {
            deliveredWithBaseline[arm] += Has(arm) && (id.Arm == 0 || id.Arm == arm) ? 1 : 0;
        }

        return true;
    }

    /// <summary>The counts, with what the transmitter measured if <paramref name="powers"/> has it.</summary>
    public PointRecord ToPoint(double levelDb, IReadOnlyList<SentPower> powers, LinkFaults faults) =>
        new(
            levelDb,
            turns,
            [
                .. Enumerable
                    .Range(0, arms)
                    .Select(arm => Counts(arm) with { Power = powers.Count == arms ? powers[arm] : null }),
            ]
        )
        {
            DroppedSamples = faults.DroppedSamples,
            Gaps = faults.Gaps,
            Cut = faults.Outage,
        };

    private ArmCounts Counts(int arm)
    {
        double snrDb = Decibels.FromPower(snrSums[arm] / delivered[arm]);
        return new()
        {
            Delivered = delivered[arm],
            LostWithBaseline = turns - delivered[0] - delivered[arm] + deliveredWithBaseline[arm],
            EstimatedSnrDb = double.IsFinite(snrDb) ? Math.Round(snrDb, 3) : null,
        };
    }

    private bool Has(int arm) => (armsInTurn >> arm & 1) != 0;
}
