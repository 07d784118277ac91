using System.Runtime.CompilerServices;

namespace Radio.Phy.Search;

/// <summary>What one decoded BPSK symbol of the signal fields held.</summary>
/// <param name="Place">L-SIG has place 0.</param>
/// <param name="Axis">The point that a set bit stands for.</param>
/// <param name="Signs">A bit for each point, the first lowest.</param>
internal readonly record struct SignalSymbol(int Place, Iq Axis, ulong Signs)
{
    public static SignalSymbol Of(int place, ReadOnlySpan<Iq> points)
    {
        ulong signs = 0;
        for (int i = 0; i < points.Length; i++)
        {
            signs |= (points[i].I + points[i].Q > 0 ? 1UL : 0) << i;
        }

        return new(place, points[0] * ((signs & 1) == 1 ? 1 : -1), signs);
    }

    public void GetPoints(Span<Iq> points)
    {
        for (int i = 0; i < points.Length; i++)
        {
            points[i] = Axis * ((Signs >> i & 1) == 1 ? 1 : -1);
        }
    }
}

/// <summary>The first few decoded signal symbols of a frame, held without an allocation.</summary>
internal struct SignalSymbols
{
    private const int Most = 8;

    private Room symbols;

    public int Count { get; private set; }

    public readonly SignalSymbol this[int index] => symbols[index];

    /// <summary>L-SIG starts the list anew.</summary>
    public void Add(in SignalSymbol symbol)
    {
        Count = symbol.Place == 0 ? 0 : Count;
        if (Count < Most)
        {
            symbols[Count++] = symbol;
        }
    }

    [InlineArray(Most)]
    private struct Room
    {
        private SignalSymbol first;
    }
}
