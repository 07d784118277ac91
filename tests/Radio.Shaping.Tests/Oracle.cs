using System.Numerics;

namespace Radio.Shaping.Tests;

/// <summary>The paper's definitions, written plainly on BigInteger and on lists of all sequences.</summary>
internal static class Oracle
{
    public static int Energy(IEnumerable<byte> levels) => levels.Sum(level => (2 * level + 1) * (2 * level + 1));

    public static string Text(IEnumerable<byte> levels) => string.Join(",", levels.Select(level => 2 * level + 1));

    /// <summary>Every sequence, in lexicographic order.</summary>
    public static List<byte[]> Cube(int ask, int length) =>
        length == 0
            ?
            [
                [],
            ]
            :
            [
                .. from head in Cube(ask, length - 1)
                from level in Enumerable.Range(0, ask / 2)
                select (byte[])[.. head, (byte)level],
            ];

    public static ulong[] ToLimbs(BigInteger value, int bits) =>
        [.. Enumerable.Range(0, (bits + 63) / 64).Select(limb => (ulong)((value >> (64 * limb)) & ulong.MaxValue))];

    public static BigInteger FromLimbs(ReadOnlySpan<ulong> limbs) =>
        limbs.ToArray().Reverse().Aggregate(BigInteger.Zero, (sum, limb) => (sum << 64) + limb);

    public static BigInteger Random(ref SeededRandom random, int bits)
    {
        var bytes = new byte[bits / 8 + 1];
        random.Fill(bytes);
        return new BigInteger(bytes, isUnsigned: true) % (BigInteger.One << bits);
    }

    public static byte[] Shape(this IShaper shaper, BigInteger index)
    {
        var levels = new byte[shaper.Length];
        shaper.Shape(ToLimbs(index, shaper.Bits), levels);
        return levels;
    }

    public static BigInteger? Deshape(this IShaper shaper, byte[] levels)
    {
        var index = new ulong[(shaper.Bits + 63) / 64];
        return shaper.TryDeshape(levels, index) ? FromLimbs(index) : null;
    }

    public static BigInteger RoundDown(BigInteger value, int mantissa)
    {
        int dropped = mantissa == 0 ? 0 : Math.Max(0, (int)value.GetBitLength() - mantissa);
        return value >> dropped << dropped;
    }

    public static BigInteger Multinomial(IReadOnlyList<int> composition) =>
        composition.Aggregate(Factorial(composition.Sum()), (count, occurrences) => count / Factorial(occurrences));

    private static BigInteger Factorial(int n) =>
        Enumerable.Range(1, n).Aggregate(BigInteger.One, (product, factor) => product * factor);

    /// <summary>T_n^e by accumulated energy, as printed, and Algorithm 1 on it.</summary>
    public sealed class EnergyTrellis(int ask, int length, int maxEnergy, int mantissa)
    {
        private readonly Dictionary<(int, int), BigInteger> counts = [];

        public BigInteger Count(int position, int energy)
        {
            if (energy + length - position > maxEnergy || position == length)
            {
                return energy + length - position > maxEnergy ? 0 : 1;
            }

            if (!counts.TryGetValue((position, energy), out BigInteger count))
            {
                for (int amplitude = 1; amplitude < ask; amplitude += 2)
                {
                    count += Count(position + 1, energy + amplitude * amplitude);
                }

                counts[(position, energy)] = count = RoundDown(count, mantissa);
            }

            return count;
        }

        public byte[] Shape(BigInteger index)
        {
            var levels = new byte[length];
            for (int position = 0, energy = 0; position < length; position++)
            {
                int amplitude = 1;
                for (; index >= Count(position + 1, energy + amplitude * amplitude); amplitude += 2)
                {
                    index -= Count(position + 1, energy + amplitude * amplitude);
                }

                levels[position] = (byte)(amplitude / 2);
                energy += amplitude * amplitude;
            }

            return levels;
        }
    }
}
