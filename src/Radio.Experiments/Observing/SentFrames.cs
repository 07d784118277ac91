using System.Numerics.Tensors;
using Radio.Phy;

namespace Radio.Experiments;

/// <summary>The frames of a schedule, made again at the receiver to compare with what came. For one thread.</summary>
internal sealed class SentFrames
{
    // Of the product of the sent and the received points: chance stays under this many standard deviations.
    private const double LeastMatch = 5;
    private const double LeastAgreement = 0.25;

    // A frame's time gives its turn to within a few, plus this share of the turns since the last known frame.
    private const int TurnsOfDoubt = 4;
    private const double ShareOfDoubt = 0.1;
    private const int MostTurnsOfDoubt = 200;
    private const double GapSeconds = 16e-6;

    private readonly ExperimentPlan plan;
    private readonly FrameSchedule schedule;
    private readonly DataFieldCodec codec = new();
    private readonly byte[] psdu;
    private readonly Iq[][] points;

    public SentFrames(ExperimentPlan plan)
    {
        this.plan = plan;
        schedule = new(plan);
        psdu = new byte[plan.Payload];
        points =
        [
            .. plan.Arms.Select(arm =>
                new Iq[DataFieldCodec.Plan(arm.Mode, plan.Payload, 1).Symbols * arm.Mode.DataSubcarriers]
            ),
        ];
        TurnLength = plan.Arms.Sum(arm =>
            Transmitter.SampleCount(arm.Mode, plan.Payload)
            + plan.Filler.Samples(arm.Mode)
            + GapSeconds * plan.Bandwidth
        );
    }

    /// <summary>About how long a turn lasts, in samples of the channel.</summary>
    public double TurnLength { get; }

    /// <summary>Whether the frame is as long as some arm's.</summary>
    public bool CouldBe(ReceivedFrame frame) => Array.Exists(points, arm => arm.Length == frame.Constellation.Length);

    /// <summary>The frame's data points, valid until the next call.</summary>
    public Iq[] Points(FrameId id)
    {
        int scramblerState = schedule.Write(id, psdu);
        codec.Encode(plan.Arms[id.Arm].Mode, psdu, scramblerState, points[id.Arm]);
        return points[id.Arm];
    }

    /// <summary>Null if the frame came out with another length.</summary>
    public int? BitErrors(FrameId id, ReceivedFrame frame)
    {
        schedule.Write(id, psdu);
        return frame.Psdu.Length == psdu.Length
            ? (int)TensorPrimitives.HammingBitDistance<byte>(psdu, frame.Psdu.Span)
            : null;
    }

    /// <summary>The mean squared distance from the points that were sent.</summary>
    public double Evm(FrameId id, ReceivedFrame frame)
    {
        // Another program may have sent the same bytes in another mode.
        if (points[id.Arm].Length != frame.Constellation.Length)
        {
            return Decibels.ToPower(frame.EvmDb);
        }

        float distance = TensorPrimitives.Distance(
            Iq.AsFloats(Points(id).AsSpan()),
            Iq.AsFloats(frame.Constellation.Span)
        );
        return (double)distance * distance / frame.Constellation.Length;
    }

    /// <summary>Which frame a damaged one is. Its bytes cannot be trusted to say, but its points still resemble those sent.</summary>
    /// <param name="frame">A frame whose check failed.</param>
    /// <param name="known">The last frame that was recognised, or the block's start.</param>
    /// <param name="turnsSince">The time since then, in turns.</param>
    /// <param name="turns">The block's length.</param>
    public FrameId? Recognise(ReceivedFrame frame, FrameId known, double turnsSince, int turns)
    {
        int likeliest = known.Turn + (int)Math.Clamp(Math.Round(turnsSince), 0, turns);
        int doubt = (int)Math.Clamp(TurnsOfDoubt + ShareOfDoubt * turnsSince, TurnsOfDoubt, MostTurnsOfDoubt);
        for (int step = 0; step <= 2 * doubt; step++)
        {
            int turn = likeliest + (step % 2 == 0 ? step / 2 : -(step + 1) / 2);
            if (turn >= known.Turn && turn < turns && BestArm(frame, known with { Turn = turn }) is FrameId id)
            {
                return id;
            }
        }

        return null;
    }

    // Arms of one mode differ in few points, so the best match counts and not the first.
    private FrameId? BestArm(ReceivedFrame frame, FrameId turn)
    {
        (FrameId? best, double bestMatch) = (null, LeastMatch);
        for (int arm = 0; arm < points.Length; arm++)
        {
            FrameId id = turn with { Arm = arm };
            if (
                points[arm].Length == frame.Constellation.Length
                && Match(Points(id), frame.Constellation.Span) is var match
                && match > bestMatch
            )
            {
                (best, bestMatch) = (id, match);
            }
        }

        return best;
    }

    // The correlation in standard deviations of chance. Points on faded subcarriers are huge, so each is limited.
    private static double Match(ReadOnlySpan<Iq> sent, ReadOnlySpan<Iq> received)
    {
        (double product, double squares) = (0, 0);
        for (int i = 0; i < sent.Length; i++)
        {
            Iq term = received[i] * sent[i].Conjugate * (1 / MathF.Sqrt((1 + received[i].Power) * (1 + sent[i].Power)));
            product += term.I;
            squares += term.Power / 2;
        }

        // Padding is alike in all frames, so a match must also be a good share of a perfect one.
        double agreement = product / Math.Sqrt(2 * squares * sent.Length);
        return agreement > LeastAgreement ? product / Math.Sqrt(squares) : 0;
    }
}
