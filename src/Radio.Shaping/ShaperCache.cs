namespace Radio.Shaping;

/// <summary>
/// The shapers that frames have asked for, shared by all threads. Signal fields are untrusted, so each shaper is held
/// to <see cref="ShaperLimits.Frames"/>, and the least recently used ones are dropped to keep the total bounded.
/// </summary>
internal static class ShaperCache
{
    public const long MaxBytes = 96L << 20;

    private static readonly BoundedShaperSet Shared = new(MaxBytes);

    /// <exception cref="BadInputException">No such shaper exists, or it is too large for a frame.</exception>
    public static IShaper Get(ShaperSpec spec) => Shared.Get(spec);

    /// <summary>Null where <see cref="Get"/> would refuse.</summary>
    public static IShaper? TryGet(ShaperSpec spec) => Shared.TryGet(spec);
}

internal sealed class BoundedShaperSet(long maxBytes)
{
    private readonly Lock gate = new();
    private readonly Dictionary<ShaperSpec, LinkedListNode<Entry>> entries = [];
    private readonly LinkedList<Entry> recentFirst = [];

    public long Bytes { get; private set; }

    public IShaper Get(ShaperSpec spec) =>
        TryGet(spec)
        ?? throw new BadInputException(
            ShaperLimits.Frames.Objection(spec) ?? ShaperRegistry.Of(spec.Kind).Shortfall(spec)
        );

    // A shaper is built outside the lock, so that threads which want others need not wait.
    public IShaper? TryGet(ShaperSpec spec) => Find(spec)?.Shaper.Value;

    private static IShaper? Build(ShaperSpec spec)
    {
        IShaper? shaper = ShaperRegistry.Of(spec.Kind).TryCreate(spec);
        _ = shaper?.Pmf;
        return shaper;
    }

    private Entry? Find(ShaperSpec spec)
    {
        lock (gate)
        {
            if (entries.TryGetValue(spec, out LinkedListNode<Entry>? known))
            {
                recentFirst.Remove(known);
                recentFirst.AddFirst(known);
                return known.Value;
            }

            return ShaperLimits.Frames.Objection(spec) is null
                ? Add(spec with { Composition = spec.Composition?.ToArray(), Weights = spec.Weights?.ToArray() })
                : null;
        }
    }

    private Entry Add(ShaperSpec spec)
    {
        var entry = new Entry(spec, ShaperCost.Of(spec).Bytes, new(() => Build(spec)));
        Bytes += entry.Bytes;
        while (Bytes > maxBytes && recentFirst.Last is { Value: Entry oldest })
        {
            recentFirst.RemoveLast();
            entries.Remove(oldest.Spec);
            Bytes -= oldest.Bytes;
        }

        entries[spec] = recentFirst.AddFirst(entry);
        return entry;
    }

    private sealed record Entry(ShaperSpec Spec, long Bytes, Lazy<IShaper?> Shaper);
}
