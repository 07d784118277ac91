using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Radio.Phy.Kernels;

/// <summary>
/// A fixed rearrangement of values that mostly keep their neighbours, as tones do between a row and an FFT's bins. Such
/// runs are copied four values at a time, the last four of a run overlapping those before. Immutable.
/// </summary>
internal sealed class RunCopier
{
    private const int Together = 4;

    private readonly Move[] fours;
    private readonly Move[] singles;
    private readonly int sourceLength;
    private readonly int targetLength;

    private RunCopier(Move[] moves)
    {
        sourceLength = (int)moves.Max(move => move.From) + 1;
        targetLength = (int)moves.Max(move => move.To) + 1;
        (List<Move> joint, List<Move> lone) = ([], []);
        for (int start = 0, end = 1; start < moves.Length; start = end++)
        {
            while (end < moves.Length && moves[end] == new Move(moves[end - 1].From + 1, moves[end - 1].To + 1))
            {
                end++;
            }

            if (end - start < Together)
            {
                lone.AddRange(moves[start..end]);
                continue;
            }

            for (int first = start; first < end; first += Together)
            {
                joint.Add(moves[Math.Min(first, end - Together)]);
            }
        }

        (fours, singles) = ([.. joint], [.. lone]);
    }

    /// <summary>target[i] = source[places[i]].</summary>
    public static RunCopier Gathering(IEnumerable<int> places) =>
        new([.. places.Select((place, i) => new Move(checked((ushort)place), (uint)i))]);

    /// <summary>target[places[i]] = source[i].</summary>
    public static RunCopier Scattering(IEnumerable<int> places) =>
        new([.. places.Select((place, i) => new Move((uint)i, checked((ushort)place)))]);

    /// <summary>The spans must not overlap. The rest of the target stays as it is.</summary>
    public void Copy(ReadOnlySpan<Iq> source, Span<Iq> target)
    {
        ref Iq from = ref MemoryMarshal.GetReference(source[..sourceLength]);
        ref Iq to = ref MemoryMarshal.GetReference(target[..targetLength]);
        foreach (ref readonly Move move in fours.AsSpan())
        {
            Unsafe.As<Iq, Four>(ref Unsafe.Add(ref to, move.To)) = Unsafe.As<Iq, Four>(
                ref Unsafe.Add(ref from, move.From)
            );
        }

        foreach (ref readonly Move move in singles.AsSpan())
        {
            Unsafe.Add(ref to, move.To) = Unsafe.Add(ref from, move.From);
        }
    }

    private readonly record struct Move(uint From, uint To);

    [InlineArray(Together)]
    private struct Four
    {
        private Iq first;
    }
}
