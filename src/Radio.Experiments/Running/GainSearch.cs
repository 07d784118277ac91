using Radio.Streaming;

namespace Radio.Experiments;

/// <summary>An SNR that the highest level should reach.</summary>
/// <param name="SnrDb">The highest that will be measured.</param>
/// <param name="MeasureOffset">Gives the SNR less the level at the gains in force; null if nothing gets through.</param>
internal sealed record SnrGoal(double SnrDb, Func<double?> MeasureOffset);

/// <summary>
/// Finds a link's gains by trying. The transmitter starts at its lowest and rises only until the arm that needs most
/// starts to fail some way below the highest level. The receiver is turned to fit that level into its converter.
/// </summary>
internal sealed class GainSearch(
    ExperimentPlan plan,
    GainKnob transmit,
    GainKnob receive,
    Func<double, int, HeardBlock> tryBlock
)
{
    // A choice of speed: enough to tell most frames lost from most delivered, as in the search for levels.
    private const int Turns = 24;

    // Steps this large cross any radio's range of gain several times over in this many rounds.
    private const int MostRounds = 60;
    private const double LargestStepDb = 10;

    // OFDM peaks lie up to 12 dB over the mean. Far below that, an 8-bit converter's own noise would count.
    private const double WantedInputDb = -15;
    private const double HighestInputDb = -12;
    private const double LowestInputDb = -20;

    // A receiver at its lowest gain may be driven this far, where one sample in 10^4 clips at the highest level.
    private const double OverloadDb = -9;

    // With nothing heard yet, the noise alone should stand clear of an 8-bit converter's, which is at -50 dBFS.
    private const double LowestNoiseDb = -42;

    // How far under the highest level half of the frames are lost. Error rates of 1e-4 need about 4 dB more.
    private const double DepthStepDb = 3;
    private const double LeastDepthDb = 9;
    private const double WantedDepthDb = 12;
    private const double MostDepthDb = 15;
    private const double DeepestDb = 45;

    // A rough measure of the SNR may be this much too high.
    private const double SnrReserveDb = 1;

    /// <summary>For arms that adapt, and so have no level at which they start to fail.</summary>
    public SnrGoal? Goal { get; init; }

    private double Top => -plan.BackOffDb;

    public void Run(WarningLog warnings)
    {
        transmit.Turn(double.NegativeInfinity);
        for (int round = 0; round < MostRounds; round++)
        {
            HeardBlock top = tryBlock(Top, Turns);
            if (FitInput(top.Reading))
            {
                continue;
            }

            double depth = Goal is null ? Depth(top) : Depth(top, Goal);
            if (depth is >= LeastDepthDb and <= MostDepthDb)
            {
                return;
            }

            double moved = transmit.Turn(Math.Min(WantedDepthDb - depth, LargestStepDb));
            if (moved == 0)
            {
                Settle(depth, top, warnings);
                return;
            }

            receive.Turn(top.Reading.SnrDb > LargestStepDb ? -moved : 0);
        }

        throw new RunFailedException(
            "The gains do not settle: the link changes while it is measured, or other traffic disturbs it."
        );
    }

    /// <summary>Turns a gain if the input is too strong or too weak for the converter, and says whether it did.</summary>
    private bool FitInput(LinkReading reading)
    {
        // Our own markers' level, where known, is not misled by other stations' bursts.
        bool heard = reading.MarkerLevelDb is not null;
        double input = reading.WithDc(reading.MarkerLevelDb ?? reading.StrongestDb);
        if (input > HighestInputDb)
        {
            double excess = input - WantedInputDb + (heard ? 0 : LargestStepDb / 2);
            return receive.Turn(-excess) != 0
                || (input > OverloadDb && transmit.Cap(Math.Ceiling(input - OverloadDb) + 1));
        }

        double lowest = heard ? LowestInputDb : LowestNoiseDb;
        double wanted = heard ? WantedInputDb : LowestNoiseDb + LargestStepDb / 2;
        return input < lowest && receive.Turn(Math.Min(wanted - input, 2 * LargestStepDb)) != 0;
    }

    private double Depth(HeardBlock top)
    {
        double depth = 0;
        for (HeardBlock block = top; Works(block) && depth < DeepestDb; block = tryBlock(Top - depth, Turns))
        {
            depth += DepthStepDb;
        }

        return depth;
    }

    // The least depth that will do stands for a highest level that just reaches the goal.
    private double Depth(HeardBlock top, SnrGoal goal) =>
        Works(top) && goal.MeasureOffset() is double offset
            ? LeastDepthDb + (Top + offset) - (goal.SnrDb + SnrReserveDb)
            : 0;

    private static bool Works(HeardBlock block) =>
        block.Point.Arms.All(arm => arm.Delivered > Turns / 2)
        && block.Point.LevelDb - DepthStepDb >= ExperimentPlan.LowestLevelDb;

    // The transmitter can go no further. A strong link still works, with the sweep lower down.
    private void Settle(double depth, HeardBlock top, WarningLog warnings)
    {
        string reason = transmit.IsCapped
            ? "more would overload the receiver"
            : "--max-tx-gain says how high it may go";
        string limit = $"The transmit gain is {transmit}, and {reason}.";
        if (!Works(top))
        {
            throw new RunFailedException(
                $"The link does not carry every arm. {LinkDiagnosis.Of(top.Reading, plan)} {limit}"
            );
        }

        if (depth < LeastDepthDb)
        {
            string shortage = Goal is null
                ? $"frames fail within {depth} dB of the highest level"
                : $"the highest level has nothing to spare over {Goal.SnrDb} dB SNR";
            warnings.WarnAlways($"{shortage}, so the sweep may fall short. {limit}");
        }
    }
}
