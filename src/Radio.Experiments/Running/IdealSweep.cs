using Radio.Channels;
using Radio.Phy.Ofdm;
using Radio.Simulation;

namespace Radio.Experiments;

/// <summary>
/// An experiment's own frames through the <see cref="IdealReceiver"/>, on the experiment's SNR axis. They meet the
/// built-in channel's fading, or the responses and noise that were measured, and none of the radio's faults.
/// Each thread has its own instance.
/// </summary>
internal sealed class IdealSweep
{
    // A point ends after a whole round, so that its counts do not depend on the threads.
    private const int TurnsPerRound = 500;

    // Fixes a rate to 5 %: twice the errors that the real receiver's sweep aims for.
    private const int EnoughErrors = 400;

    // Waterfalls in white noise are steep, so these give the gain to about 0.15 dB.
    private const int ErrorsInWhiteNoise = 80;
    private const long NoiseStream = 0x_E3;

    // A prime above the count of responses: steps of it visit each once, and neighbours are far apart.
    private const long ResponseStep = 7919;

    private readonly ExperimentPlan plan;
    private readonly IReadOnlyList<ArmRecord> arms;
    private readonly Iq[][][]? measured;
    private readonly FrameSchedule schedule;
    private readonly RadioFrame[] frames;
    private readonly IdealReceiver receiver = new(NoiseSource.BoxMuller);
    private readonly byte[] psdu;
    private readonly Iq[] paths = new Iq[FadingModel.MaxPaths];
    private readonly Scratch<Iq> responseSpace = new();
    private readonly Scratch<Iq> pointSpace = new();

    private IdealSweep(ExperimentPlan plan, IReadOnlyList<ArmRecord> arms, Iq[][][]? measured)
    {
        this.measured = measured;
        this.plan = plan;
        this.arms = arms;
        schedule = new(plan);
        frames = [.. plan.Arms.Select(arm => new RadioFrame(arm.Mode, plan.Payload, exact: false))];
        psdu = new byte[plan.Payload];
    }

    /// <summary>The ideal receiver on the run's channel, and in white noise too if that is another.</summary>
    public static ResultLine Measure(ExperimentResult result, CancellationToken cancel)
    {
        ExperimentPlan plan = result.Plan;
        if (plan.Channel is not null || MeasuredChannel.Of(result) is not { SnrOffsetDb: double offsetDb } channel)
        {
            return new()
            {
                Ideal = Sweep(plan, result.Arms, measured: null, cancel),
                IdealBasis = plan.Channel?.Fading is null ? null : new() { White = InWhiteNoise() },
            };
        }

        // Using a draw of a moving channel over and over would narrow the intervals, and add no knowledge.
        int frames = channel.Moves ? Math.Min(plan.FramesPerPoint, channel.Count) : plan.FramesPerPoint;
        Iq[][][] gains = [.. plan.Arms.Select(arm => channel.ToneGains(arm.Mode.Layout.Tones))];
        return new()
        {
            Ideal = Sweep(plan with { Frames = frames }, result.Arms, gains, cancel),
            IdealBasis = new()
            {
                SnrOffsetDb = ExperimentSummary.Round(offsetDb),
                Responses = channel.Count,
                White = channel.IsFlat ? null : InWhiteNoise(),
            },
        };

        PointRecord[] InWhiteNoise()
        {
            int fewer = Math.Min(plan.FramesPerPoint, plan.FramesForErrors(ErrorsInWhiteNoise));
            return Sweep(plan with { Channel = null, Frames = fewer }, result.Arms, measured: null, cancel);
        }
    }

    // It finds its own sweep, which lies lower than a real receiver's. Levels are on the built-in channel's scale.
    private static PointRecord[] Sweep(
        ExperimentPlan plan,
        IReadOnlyList<ArmRecord> arms,
        Iq[][][]? measured,
        CancellationToken cancel
    )
    {
        plan = plan with
        {
            Channel = plan.Channel ?? new(),
            Frames = Math.Min(plan.FramesPerPoint, plan.FramesForErrors(EnoughErrors)),
        };
        using var sweeps = new ThreadLocal<IdealSweep>(() => new(plan, arms, measured));
        var parallel = new ParallelOptions
        {
            CancellationToken = cancel,
            MaxDegreeOfParallelism = Environment.ProcessorCount,
        };
        long probe = FrameId.FirstProbe;
        double[] levels = LevelSearch.Find(plan, (level, turns) => MeasurePoint(probe++, level, turns));
        return [.. levels.Select((level, block) => MeasurePoint(block, level, plan.FramesPerPoint))];

        PointRecord MeasurePoint(long block, double levelDb, int mostTurns)
        {
            double snrDb = levelDb - ExperimentPlan.BuiltInNoiseDb;
            var losses = new Losses(new long[arms.Count], new long[arms.Count]);
            int turns = 0;
            while (turns < mostTurns && losses.All.Min() < EnoughErrors)
            {
                int first = turns;
                turns = Math.Min(turns + TurnsPerRound, mostTurns);
                Parallel.For(first, turns, parallel, turn => sweeps.Value!.RunTurn(block, turn, snrDb, losses));
            }

            ArmCounts Counts(long lost, long shared) => new() { Delivered = turns - lost, LostWithBaseline = shared };
            return new(levelDb, turns, [.. losses.All.Zip(losses.WithBaseline, Counts)]);
        }
    }

    private void RunTurn(long block, int turn, double snrDb, Losses losses)
    {
        bool baselineLost = false;
        for (int arm = 0; arm < arms.Count; arm++)
        {
            if (!Delivers(new(block, turn, arm), snrDb))
            {
                baselineLost |= arm == 0;
                Interlocked.Increment(ref losses.All[arm]);
                Interlocked.Add(ref losses.WithBaseline[arm], baselineLost ? 1 : 0);
            }
        }
    }

    private bool Delivers(FrameId id, double snrDb)
    {
        RadioFrame frame = frames[id.Arm];
        Span<Iq> points = pointSpace.Take(frame.Points);
        int scramblerState = schedule.Write(id, psdu);
        frame.Send(psdu, scramblerState, points);

        // Noise fills the whole sample band and the signal only the used subcarriers.
        ToneMap map = plan.Arms[id.Arm].Mode.Layout.Tones;
        float snr = (float)(Decibels.ToPower(snrDb + arms[id.Arm].ScaleDb) * map.FftSize / map.Tones);
        var random = new SeededRandom(plan.Seed, id.Key, NoiseStream);
        return receiver.Delivers(frame, points, DrawResponse(id, map), snr, ref random);
    }

    private Span<Iq> DrawResponse(FrameId id, ToneMap map)
    {
        if (measured?[id.Arm] is Iq[][] responses)
        {
            return responses[id.Turn * ResponseStep % responses.Length];
        }

        Span<Iq> response = responseSpace.Take(map.DataTones);
        if (plan.Channel?.Fading is not FadingModel fading)
        {
            response.Fill(new Iq(1, 0));
            return response;
        }

        SeededRandom random = BuiltInChannel.FadingRandom(plan.Seed, id.TurnKey);
        fading.DrawPaths(ref random, paths);
        fading.FrequencyResponse(paths, map.Subcarriers.AsSpan(0, map.DataTones), plan.Width / map.FftSize, response);
        return response;
    }

    /// <summary>Each arm's lost frames, and those of them in whose turn the baseline's was lost too.</summary>
    private sealed record Losses(long[] All, long[] WithBaseline);
}
