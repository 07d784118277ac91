using System.Numerics;

namespace Radio.Shaping;

/// <summary>
/// The amplitudes 1, 3, ..., Ask - 1. An odd square is 1 + 8w, so a sequence of N amplitudes has energy N + 8 times the
/// sum of its weights w. The shapers count in these weights: a sphere is a budget of weight, and a shell is one exact
/// sum.
/// </summary>
internal readonly record struct Alphabet(int Ask)
{
    /// <summary>The amplitudes of 64-ASK.</summary>
    public const int MaxSize = 32;

    public int Size => Ask / 2;

    public int BitsPerAmplitude => BitOperations.Log2((uint)Size);

    public int MaxWeight => Weight(Size - 1);

    public static bool Exists(int ask) => ask is >= 4 and <= 2 * MaxSize && BitOperations.IsPow2(ask);

    public static int Weight(int level) => (level * (level + 1)) >> 1;

    public static int Amplitude(int level) => 2 * level + 1;

    public static int Energy(int length, int weight) => length + 8 * weight;

    public static int Weight(ReadOnlySpan<byte> levels)
    {
        int sum = 0;
        foreach (byte level in levels)
        {
            sum += Weight(level);
        }

        return sum;
    }

    /// <summary>The mean energy of one amplitude.</summary>
    public static double MeanEnergy(IEnumerable<double> pmf) =>
        pmf.Select((p, level) => p * Energy(1, Weight(level))).Sum();
}
