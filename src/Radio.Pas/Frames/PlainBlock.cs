using System.Numerics;
using Radio.Shaping;

namespace Radio.Pas;

/// <summary>
/// A block that shapes nothing: each level is the next m - 1 bits of the index, lowest first, and bits past its end are
/// zero.
/// </summary>
internal sealed class PlainBlock(int ask, int length, int bits) : IShaper
{
    private readonly int width = BitOperations.Log2((uint)ask) - 1;

    public int Ask => ask;

    public int Length => length;

    public int Bits => bits;

    public IReadOnlyList<double> Pmf =>
        [
            .. Enumerable
                .Range(0, ask / 2)
                .Select(level =>
                    Enumerable.Range(0, length).Select(LevelsAt).Average(levels => level < levels ? 1.0 / levels : 0)
                ),
        ];

    public double EnergyInUse =>
        length * Pmf.Select((probability, level) => probability * (2 * level + 1) * (2 * level + 1)).Sum();

    public void Shape(ReadOnlySpan<ulong> index, Span<byte> levels)
    {
        levels[..length].Clear();
        for (int bit = 0; bit < bits; bit++)
        {
            levels[bit / width] |= (byte)(((index[bit / 64] >> bit) & 1) << (bit % width));
        }
    }

    public bool TryDeshape(ReadOnlySpan<byte> levels, Span<ulong> index)
    {
        index[..((bits + 63) / 64)].Clear();
        for (int position = 0; position < length; position++)
        {
            if (levels[position] >= LevelsAt(position))
            {
                return false;
            }
        }

        for (int bit = 0; bit < bits; bit++)
        {
            index[bit / 64] |= (ulong)((levels[bit / width] >> (bit % width)) & 1) << bit;
        }

        return true;
    }

    private int LevelsAt(int position) => 1 << Math.Clamp(bits - position * width, 0, width);
}
