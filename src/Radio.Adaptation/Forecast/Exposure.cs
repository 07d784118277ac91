using System.Collections.Concurrent;
using System.Numerics;
using Radio.Pas.Design;
using Radio.Pas.Loading;

namespace Radio.Adaptation.Forecast;

/// <summary>
/// What the channel leaves the code to correct in one symbol: the bit-metric equivocations H(B | Y) of its coded bits.
/// </summary>
/// <param name="Sums">Their sum, the sum of their squares, and how much a decibel more would take off the sum.</param>
/// <param name="CodedBits">How many there are.</param>
internal readonly record struct Exposure(Vector4 Sums, int CodedBits)
{
    // Outside the tables the equivocation is as good as constant.
    private const int FromDb = -15;
    private const int ToDb = 50;
    private const int StepsPerDb = 2;
    private const int LastPlace = (ToDb - FromDb) * StepsPerDb;

    // Far under what any code tolerates, so that the logarithm is finite.
    private const float Least = 1e-6f;

    private static readonly ConcurrentDictionary<ToneClass, Vector4[]> Tables = new();

    public double Mean => Total / Math.Max(CodedBits, 1);

    /// <summary>Near 1 if a few bits are all but erased, and near the mean if all suffer alike.</summary>
    public double Concentration => Sums.Y / Total;

    /// <summary>The fall in the logarithm of the mean for each decibel.</summary>
    public double Slope => Sums.Z / Total;

    private float Total => Math.Max(Sums.X, Least);

    /// <summary>Against the SNR of one subcarrier. The first call for a class takes a few milliseconds.</summary>
    public static Vector4[] TableOf(ToneClass kind) => Tables.GetOrAdd(kind, Tabulate);

    public static Vector4 Read(Vector4[] table, float snrDb)
    {
        float place = float.ClampNative((snrDb - FromDb) * StepsPerDb, 0, LastPlace);
        int below = float.ConvertToIntegerNative<int>(place);
        return Vector4.Lerp(table[below], table[below + 1], place - below);
    }

    public static Exposure Of(ToneClass kind, ReadOnlySpan<float> snrDb)
    {
        Vector4[] table = TableOf(kind);
        Vector4 sums = default;
        foreach (float tone in snrDb)
        {
            sums += Read(table, tone);
        }

        return new(sums, kind.Bits * snrDb.Length);
    }

    public static Exposure Of(Load load, ReadOnlySpan<float> snrDb)
    {
        float boostDb = (float)Decibels.FromPower(load.Gain * load.Gain);
        (Vector4 sums, int codedBits) = (default, 0);
        for (int tone = 0; tone < snrDb.Length; tone++)
        {
            sums += Read(TableOf(load.Tones[tone]), snrDb[tone] + boostDb);
            codedBits += load.Tones[tone].Bits;
        }

        return new(sums, codedBits);
    }

    private static Vector4[] Tabulate(ToneClass kind)
    {
        var table = new Vector4[LastPlace + 2];
        if (kind.Bits == 0)
        {
            return table;
        }

        // BPSK puts all of a subcarrier's power in one dimension.
        double firstDb = FromDb + Decibels.FromPower(2.0 / kind.Dimensions);
        var link = new BitMetricRate(kind.Pmf, DesignChannel.Awgn);
        for (int i = 0; i < table.Length; i++)
        {
            double[] ofBit = link.AwgnEquivocationOfBits(firstDb + (double)i / StepsPerDb);
            table[i] = kind.Dimensions * new Vector4((float)ofBit.Sum(), (float)ofBit.Sum(bit => bit * bit), 0, 0);
        }

        for (int i = 1; i < table.Length - 1; i++)
        {
            table[i].Z = (table[i - 1].X - table[i + 1].X) * StepsPerDb / 2;
        }

        return table;
    }
}
