using Radio.Shaping;

namespace Radio.Phy.Tests.Formats;

/// <summary>
/// A library user's shaper, on the public API alone: one bit picks amplitude 1 or 3, and any places left over are 1.
/// </summary>
public sealed class ToyShaper(int ask, int length, int bits) : IShaper
{
    public int Ask => ask;

    public int Length => length;

    public int Bits => bits;

    public IReadOnlyList<double> Pmf => [1 - ShareOfThrees, ShareOfThrees, .. new double[ask / 2 - 2]];

    public double EnergyInUse => length * (1 + 8 * ShareOfThrees);

    private double ShareOfThrees => 0.5 * bits / length;

    public static IShaper? Create(ShaperSpec spec) =>
        spec.Bits <= spec.Length ? new ToyShaper(spec.Ask, spec.Length, spec.Bits) : null;

    public void Shape(ReadOnlySpan<ulong> index, Span<byte> levels)
    {
        for (int place = 0; place < length; place++)
        {
            levels[place] = place < bits ? (byte)((index[place / 64] >> (place % 64)) & 1) : (byte)0;
        }
    }

    public bool TryDeshape(ReadOnlySpan<byte> levels, Span<ulong> index)
    {
        index[..((bits + 63) / 64)].Clear();
        if (levels[..bits].ContainsAnyExcept((byte)0, (byte)1) || levels[bits..length].ContainsAnyExcept((byte)0))
        {
            return false;
        }

        for (int place = 0; place < bits; place++)
        {
            index[place / 64] |= (ulong)levels[place] << (place % 64);
        }

        return true;
    }
}
