namespace Radio.Shaping;

/// <summary>
/// The shapers that frames have asked for, shared by all threads. Signal fields are untrusted, so each shaper is held to
/// <see cref="ShaperLimits.Frames"/>, and the least recently used ones are dropped to keep the total bounded.
/// </summary>
internal static class ShaperCache
{
    public const long MaxBytes = 96L << 20;

    private static readonly BoundedShaperSet Shared = new(MaxBytes);

    /// <exception cref="BadInputException">No such shaper exists, or it is too large for a frame.</exception>
    public static IShaper Get(ShaperSpec spec) => Shared.Get(spec);
}

internal sealed class BoundedShaperSet(long maxBytes)
{
    private readonly Lock gate = new();
    private readonly Dictionary<ShaperSpec, LinkedListNode<Entry>> entries = [];
    private readonly LinkedList<Entry> recentFirst = [];

    public long Bytes { get; private set; }

    // A shaper is built outside the lock, so that threads which want others need not wait.
    public IShaper Get(ShaperSpec spec) => Find(spec).Shaper.Value;

    private static IShaper Build(ShaperSpec spec)
    {
        IShaper shaper = Shapers.Create(spec);
        _ = shaper.Pmf;
        return shaper;
    }

    private Entry Find(ShaperSpec spec)
    {
        lock (gate)
        {
            if (entries.TryGetValue(spec, out LinkedListNode<Entry>? known))
            {
                recentFirst.Remove(known);
                recentFirst.AddFirst(known);
                return known.Value;
            }

            ShaperLimits.Frames.Require(spec);
            return Add(spec with { Composition = spec.Composition?.ToArray() });
        }
    }

    private Entry Add(ShaperSpec spec)
    {
        var entry = new Entry(spec, Shapers.EstimateBytes(spec), new Lazy<IShaper>(() => Build(spec)));
        for (
            Bytes += entry.Bytes;
            Bytes > maxBytes && recentFirst.Last is { Value: Entry oldest };
            recentFirst.RemoveLast()
        )
        {
            entries.Remove(oldest.Spec);
            Bytes -= oldest.Bytes;
        }

        entries[spec] = recentFirst.AddFirst(entry);
        return entry;
    }

    private sealed record Entry(ShaperSpec Spec, long Bytes, Lazy<IShaper> Shaper);
}
