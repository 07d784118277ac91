using System.Numerics;
using Radio.Shaping.Arithmetic;

namespace Radio.Shaping.Trellises;

/// <summary>
/// A trellis whose counts are rounded down to a mantissa and an exponent. A node then owns only the first of the paths
/// that leave it, as many as its count says, which keeps the map one-to-one. Each step touches two limbs of the index.
/// </summary>
internal sealed class BoundedTrellis : Trellis
{
    public const int MinMantissa = 2;
    public const int MaxMantissa = 32;

    private readonly Rounded[] table;

    public BoundedTrellis(Branches branches, int length, int maxBudget, Region region, int mantissa)
        : base(branches, length, maxBudget)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(mantissa, MinMantissa);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(mantissa, MaxMantissa);
        table = new Rounded[(length + 1) * (maxBudget + 1)];
        table.AsSpan(length * (maxBudget + 1), region == Region.Sphere ? maxBudget + 1 : 1).Fill(new Rounded(1, 0));
        Span<ulong> sum = stackalloc ulong[Shaper.WidthFor(branches, length)];
        for (int position = length - 1; position >= 0; position--)
        {
            for (int budget = 0; budget <= maxBudget; budget++)
            {
                sum.Clear();
                for (int level = 0; level < branches.Count; level++)
                {
                    Node(position + 1, budget - Branches[level]).AddTo(sum);
                }

                int exponent = Math.Max(0, Limbs.BitLength(sum) - mantissa);
                table[position * (maxBudget + 1) + budget] = new Rounded((uint)Limbs.Window(sum, exponent), exponent);
            }
        }
    }

    public override long Bytes => BytesFor(Length, MaxBudget);

    public static long BytesFor(int length, int maxBudget) => 8L * (length + 1) * (maxBudget + 1);

    public override ulong[] Total(int budget)
    {
        var total = new ulong[Shaper.WidthFor(Branches, Length)];
        Node(0, budget).AddTo(total);
        return total;
    }

    public override int BitLength(int position, int budget) => Node(position, budget).BitLength;

    public override double ScaledCount(int position, int budget, int scale)
    {
        Rounded count = Node(position, budget);
        return Math.ScaleB(count.Mantissa, count.Exponent - scale);
    }

    public override void Unrank(int budget, Span<ulong> index, Span<byte> levels)
    {
        for (int position = 0; position < Length; position++)
        {
            index = index[..Limbs.Trim(index).Length];
            int level = 0;
            while (Node(position + 1, budget - Branches[level]) is var count && !count.Exceeds(index))
            {
                count.SubtractFrom(index);
                level++;
            }

            levels[position] = (byte)level;
            budget -= Branches[level];
        }
    }

    public override bool TryRank(int budget, ReadOnlySpan<byte> levels, Span<ulong> index)
    {
        budget -= Branches.WeightOf(levels);
        if (Node(Length, budget).Mantissa == 0)
        {
            return false;
        }

        for (int position = Length - 1; position >= 0; position--)
        {
            budget += Branches[levels[position]];
            Rounded owned = Node(position, budget);
            Span<ulong> live = index[..Limbs.For(owned.BitLength + 1)];
            for (int level = 0; level < levels[position]; level++)
            {
                Node(position + 1, budget - Branches[level]).AddTo(live);
            }

            if (!owned.Exceeds(live))
            {
                return false;
            }
        }

        return true;
    }

    private Rounded Node(int position, int budget) => budget < 0 ? default : table[position * (MaxBudget + 1) + budget];

    private readonly record struct Rounded(uint Mantissa, int Exponent)
    {
        public int BitLength => Exponent + 32 - BitOperations.LeadingZeroCount(Mantissa);

        private ulong Low => (ulong)Mantissa << Exponent;

        private ulong High => (ulong)Mantissa >> 1 >> ~Exponent;

        public bool Exceeds(ReadOnlySpan<ulong> value) =>
            Limbs.BitLength(value) <= BitLength && Limbs.Window(value, Exponent) < Mantissa;

        public void AddTo(Span<ulong> total) => Limbs.Add(total[(Exponent >> 6)..], [Low, High]);

        public void SubtractFrom(Span<ulong> total) => Limbs.Subtract(total[(Exponent >> 6)..], [Low, High]);
    }
}
