using System.Numerics;
using System.Numerics.Tensors;
using Radio.Adaptation.Forecast;
using Radio.Pas.Loading;
using Radio.Phy;
using Radio.Phy.Formats;

namespace Radio.Adaptation.Search;

/// <summary>The loads of one ladder and the map that the receiver holds. The knob is the level.</summary>
internal sealed class LoadedFamily(Ladder ladder, int tones) : ModeFamily
{
    // The best level lies within this of the strongest subcarrier's SNR, at every code rate.
    private const int Reach = 8 * Ladder.StepsPerDb;

    private readonly Vector4[][] tables = [.. ladder.Classes.ToArray().Select(Exposure.TableOf)];
    private readonly byte[] rungs = new byte[tones];
    private readonly ToneGroup[] groups = new ToneGroup[ladder.Classes.Length];
    private float[] snrDb = [];
    private int groupCount;
    private int emptyTones;
    private int climbedTo;
    private int middle;

    /// <summary>Set it before <see cref="Meet"/>.</summary>
    public ToneProfile? Map { get; set; }

    public override (int Lowest, int Highest) Knobs =>
        Map is null ? (1, 0) : (Math.Max(0, middle - Reach), Math.Min(Ladder.HighestLevel, middle + Reach));

    public override void Meet(float[] snrDb)
    {
        (this.snrDb, climbedTo) = (snrDb, -1);
        middle = (int)(TensorPrimitives.Max(snrDb) * Ladder.StepsPerDb);
    }

    public override ReadOnlySpan<ToneGroup> Groups(int knob)
    {
        Climb(knob);
        return groups.AsSpan(0, groupCount);
    }

    public override Exposure ExposureAt(int knob)
    {
        int codedBits = 0;
        foreach ((ToneClass kind, int count) in Groups(knob))
        {
            codedBits += kind.Bits * count;
        }

        float boostDb = (float)Decibels.FromPower(Load.Boost(tones, tones - emptyTones));
        Vector4 sums = default;
        for (int tone = 0; tone < rungs.Length; tone++)
        {
            sums += Exposure.Read(tables[rungs[tone]], snrDb[tone] + boostDb);
        }

        return new(sums, codedBits);
    }

    public override ModeSpec Apply(in ModeSpec spec, int knob) =>
        spec with
        {
            BitsPerSubcarrier = 1,
            Load = spec.Load! with { Ladder = ladder, Map = Map, Level = knob },
        };

    private void Climb(int level)
    {
        if (level == climbedTo)
        {
            return;
        }

        ladder.Climb(Map!, level, rungs);
        Span<int> counts = stackalloc int[groups.Length];
        foreach (byte rung in rungs)
        {
            counts[rung]++;
        }

        ReadOnlySpan<ToneClass> classes = ladder.Classes;
        (climbedTo, emptyTones, groupCount) = (level, counts[0], 0);
        for (int rung = 1; rung < counts.Length; rung++)
        {
            if (counts[rung] > 0)
            {
                groups[groupCount++] = new(classes[rung], counts[rung]);
            }
        }
    }
}
