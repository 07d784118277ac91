using System.Runtime.CompilerServices;
using Radio.Phy.Kernels;
using Radio.Phy.Ofdm;

namespace Radio.Phy.Search;

/// <summary>
/// Finds the end of short training fields: stretches that repeat after 16 samples but, unlike a tone, not after 5.
/// For frames whose start is covered, it also finds long training fields, which repeat after 64 samples but not after 16.
/// It runs all the time, inside frames too, so that no frame can hide another. It remembers only 192 samples,
/// so a NaN or a strong burst leaves no trace.
/// </summary>
internal sealed class FrameDetector(int widthFactor)
{
    private const int OffLag = 5;
    private const int BlocksPerWindow = 4;

    // A frame at 0 dB scores 0.42 +- 0.07. Noise, with or without a tone, passes 0.2 in about one window of a thousand.
    private const float Threshold = 0.2f;

    // The later half of the window is scored too, for preambles that a radio's gain control has cut short.
    // Less this much, it adds few false alarms.
    private const float HalfWindowHandicap = 0.2f;

    // The score has passed its peak when it is down to this share of it.
    private const float Fallen = 0.65f;

    // A frame that is stronger than all else in the channel scores more than this.
    private const float StrongScore = 0.45f;

    // Over 64 samples, a long training at 3 dB repeats at 0.67. Data reaches 0.25 +- 0.09 through its guard intervals.
    private const float LongThreshold = 0.6f;

    // Where the power has just fallen to a quarter, little of the long training may be clear. For so many samples after
    // that, one block that repeats this well will do. Noise passes in one block of 600.
    private const float Fall = 0.25f;
    private const int AfterFall = 128;
    private const float ThresholdAfterFall = 0.45f;

    // Either threshold is passed this long after the short training's end, give or take 48 samples.
    private const int LongDelay = 144;

    private readonly Repetition[] blocks = new Repetition[BlocksPerWindow - 1 + 256];
    private readonly (float Score, Iq AtPeriod)[] recent = new (float, Iq)[BlocksPerWindow - 1];
    private bool armed;
    private long lastLong;
    private long alertUntil;

    public int Period { get; } = Timing.ShortTrainingPeriod * widthFactor;

    public int BlockLength => 2 * Period;

    /// <summary>The sample that the next block starts with.</summary>
    public long Position { get; private set; }

    public void Restart(long position)
    {
        Array.Clear(blocks);
        Array.Clear(recent);
        (armed, Position, lastLong, alertUntil) = (false, position, position, position);
    }

    /// <summary>Scans every whole block that the history holds.</summary>
    public void Scan(SampleHistory history, List<Candidate> found)
    {
        const int Carried = BlocksPerWindow - 1;
        for (int count; (count = (int)Math.Min((history.End - Position) / BlockLength, blocks.Length - Carried)) > 0; )
        {
            IqKernels.Best.MeasureRepetition(
                history.From(Position - Repetition.PeriodsPerSymbol * Period),
                Period,
                OffLag * widthFactor,
                blocks.AsSpan(Carried, count)
            );
            for (int first = 0; first < count; first++)
            {
                Position += BlockLength;
                ReadOnlySpan<Repetition> w = blocks.AsSpan(first, BlocksPerWindow);
                Repetition half = w[2] + w[3],
                    whole = w[0] + w[1] + half;
                if (Exceeds(whole, Threshold) || Exceeds(half, Threshold + HalfWindowHandicap))
                {
                    float wholeScore = Score(whole),
                        halfScore = Score(half) - HalfWindowHandicap;
                    Follow(
                        Math.Max(wholeScore, halfScore),
                        halfScore > wholeScore ? half.AtPeriod : whole.AtPeriod,
                        found
                    );
                }
                else if (armed)
                {
                    Follow(0, default, found);
                }
                else
                {
                    recent[0].Score = 0;
                }

                if (w[3].Energy < Fall * w[0].Energy)
                {
                    alertUntil = Position + AfterFall * widthFactor;
                }

                if (RepeatsAfterASymbol(half, LongThreshold * whole.Energy / 2))
                {
                    AddLongTraining(half.AtSymbol, found);
                }
                else if (
                    Position < alertUntil
                    && RepeatsAfterASymbol(w[3], ThresholdAfterFall * (w[1].Energy + w[3].Energy) / 2)
                )
                {
                    AddLongTraining(w[3].AtSymbol, found);
                }
            }

            blocks.AsSpan(count, Carried).CopyTo(blocks);
        }
    }

    // Whether the score may exceed a share, without taking a root: a - b > s needs a^2 - b^2 > s^2. Silence and NaN
    // give false.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Exceeds(in Repetition window, double share)
    {
        double margin = Square(window.AtPeriod.I) + Square(window.AtPeriod.Q) - Square(share * window.Energy);
        return margin > 0 && margin > Square(window.OffPeriod.I) + Square(window.OffPeriod.Q);
    }

    // A tone or a short training repeats after a period as well. Silence and NaN give false.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool RepeatsAfterASymbol(in Repetition window, float least)
    {
        double margin = Square(window.AtSymbol.I) + Square(window.AtSymbol.Q) - Square(least);
        return margin > 0 && margin > 2 * (Square(window.AtPeriod.I) + Square(window.AtPeriod.Q));
    }

    private static double Square(double value) => value * value;

    private static float Score(in Repetition window)
    {
        float scale = 1 / window.Energy,
            score = (window.AtPeriod * scale).Magnitude - (window.OffPeriod * scale).Magnitude;
        return float.IsFinite(score) ? score : 0;
    }

    private void AddLongTraining(Iq atSymbol, List<Candidate> found)
    {
        int delay = LongDelay * widthFactor;
        if (Position - lastLong >= delay)
        {
            double carrierOffset = atSymbol.Phase / (Repetition.PeriodsPerSymbol * Period);
            found.Add(new Candidate(Position - delay, carrierOffset) { ByLongTraining = true });
            lastLong = Position;
        }
    }

    private void Follow(float score, Iq atPeriod, List<Candidate> found)
    {
        if (!armed && score > Threshold && score > recent[0].Score)
        {
            Array.Clear(recent);
            armed = true;
        }

        int age = 0;
        for (int i = 1; i < recent.Length; i++)
        {
            age = recent[i].Score > recent[age].Score ? i : age;
        }

        if (armed && score < Fallen * recent[age].Score)
        {
            (float peak, Iq correlation) = recent[age];
            long end = Position - (age + 1) * BlockLength;
            found.Add(new Candidate(end, correlation.Phase / Period) { IsStrong = peak > StrongScore });
            armed = false;
        }

        (recent[2], recent[1], recent[0]) = (recent[1], recent[0], (score, atPeriod));
    }
}

/// <summary>
/// A likely frame: about where its short training ends, and its rough carrier offset in radians a sample.
/// </summary>
internal record struct Candidate(long Position, double CarrierOffset)
{
    /// <summary>Reading it is pointless before the stream reaches this sample.</summary>
    public long WaitsFor { get; set; }

    /// <summary>Whether it is the long training that was detected.</summary>
    public bool ByLongTraining { get; init; }

    /// <summary>Whether its short training is stronger than all else in the channel.</summary>
    public bool IsStrong { get; init; }
}
