using Radio.Channels;
using Radio.Phy;
using Radio.Phy.Formats;
using Radio.Phy.Ofdm;

namespace Radio.Experiments;

/// <summary>
/// The same frames and codecs behind a receiver that knows the timing, the channel and the noise: constellation points plus noise,
/// on the experiment's SNR axis. It sees the built-in channel's fading and none of the radio's faults.
/// </summary>
internal sealed class IdealReceiver
{
    private const int TurnsPerRound = 500;
    private const int EnoughErrors = 400;
    private const long NoiseStream = 0x_E3;

    private readonly ExperimentPlan plan;
    private readonly IReadOnlyList<ArmRecord> arms;
    private readonly FrameSchedule schedule;
    private readonly DataFieldCodec codec = new();
    private readonly byte[] psdu;
    private readonly Iq[] paths = new Iq[FadingModel.MaxPaths];
    private readonly Iq[] gains = new Iq[FrameFormats.ToneMaps.Max(map => map.DataTones)];
    private readonly float[] snrs = new float[FrameFormats.ToneMaps.Max(map => map.DataTones)];
    private readonly Scratch<Iq> points = new();
    private readonly Scratch<Iq> noise = new();

    private IdealReceiver(ExperimentPlan plan, IReadOnlyList<ArmRecord> arms)
    {
        this.plan = plan;
        this.arms = arms;
        schedule = new(plan);
        psdu = new byte[plan.Payload];
    }

    /// <summary>Finds its own sweep, which lies lower than a real receiver's. Levels are on the built-in channel's scale.</summary>
    public static PointRecord[] Measure(ExperimentPlan plan, IReadOnlyList<ArmRecord> arms, CancellationToken cancel)
    {
        plan = plan with
        {
            Channel = plan.Channel ?? new(),
            Frames = Math.Min(plan.FramesPerPoint, plan.FramesForErrors(EnoughErrors)),
        };
        using var receivers = new ThreadLocal<IdealReceiver>(() => new(plan, arms));
        long probe = FrameId.FirstProbe;
        double[] levels = LevelSearch.Find(plan, (level, turns) => MeasurePoint(probe++, level, turns));
        return [.. levels.Select((level, block) => MeasurePoint(block, level, plan.FramesPerPoint))];

        PointRecord MeasurePoint(long block, double levelDb, int mostTurns)
        {
            int turns = 0;
            long[] lost = new long[arms.Count],
                lostWithBaseline = new long[arms.Count];
            while (turns < mostTurns && lost.Min() < EnoughErrors)
            {
                int first = turns;
                turns = Math.Min(turns + TurnsPerRound, mostTurns);
                Parallel.For(
                    first,
                    turns,
                    new ParallelOptions
                    {
                        CancellationToken = cancel,
                        MaxDegreeOfParallelism = Environment.ProcessorCount,
                    },
                    turn =>
                    {
                        bool baselineLost = false;
                        for (int arm = 0; arm < arms.Count; arm++)
                        {
                            if (
                                !receivers.Value!.Delivers(
                                    new(block, turn, arm),
                                    levelDb - ExperimentPlan.BuiltInNoiseDb
                                )
                            )
                            {
                                baselineLost |= arm == 0;
                                Interlocked.Increment(ref lost[arm]);
                                Interlocked.Add(ref lostWithBaseline[arm], baselineLost ? 1 : 0);
                            }
                        }
                    }
                );
            }

            return new(
                levelDb,
                turns,
                [
                    .. lost.Zip(lostWithBaseline, (count, shared) =>
                        new ArmCounts { Delivered = turns - count, LostWithBaseline = shared }
                    ),
                ]
            );
        }
    }

    private bool Delivers(FrameId id, double snrDb)
    {
        Mode mode = plan.Arms[id.Arm].Mode;
        ToneMap map = mode.Layout.Tones;
        int scramblerState = schedule.Write(id, psdu);
        FieldHeader header = DataFieldCodec.Plan(mode, psdu.Length, scramblerState);
        Span<Iq> received = points.Take(header.Symbols * map.DataTones);
        codec.Encode(mode, psdu, scramblerState, received);

        // Noise fills the whole sample band and the signal only the used subcarriers.
        float snr = (float)(Decibels.ToPower(snrDb + arms[id.Arm].ScaleDb) * map.FftSize / map.Tones);
        DrawGains(id, map);
        Span<Iq> unitNoise = noise.Take(received.Length);
        unitNoise.Clear();
        var random = new SeededRandom(plan.Seed, id.Key, NoiseStream);
        WhiteNoise.Add(unitNoise, 1, ref random);
        for (int tone = 0; tone < map.DataTones; tone++)
        {
            snrs[tone] = Math.Max(snr * gains[tone].Power, 1e-9f);
            float amplitude = 1 / MathF.Sqrt(snrs[tone]);
            for (int i = tone; i < received.Length; i += map.DataTones)
            {
                received[i] += unitNoise[i] * amplitude;
            }
        }

        DecodedField decoded = codec.Decode(header, received, snrs.AsSpan(0, map.DataTones));
        return decoded.FcsOk && decoded.Psdu.SequenceEqual(psdu);
    }

    private void DrawGains(FrameId id, ToneMap map)
    {
        if (plan.Channel?.Fading is not FadingModel fading)
        {
            Array.Fill(gains, new Iq(1, 0));
            return;
        }

        SeededRandom random = BuiltInChannel.FadingRandom(plan.Seed, id.TurnKey);
        fading.DrawPaths(ref random, paths);
        fading.FrequencyResponse(paths, map.Subcarriers.AsSpan(0, map.DataTones), plan.Width / map.FftSize, gains);
    }
}
