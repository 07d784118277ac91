namespace Radio.Phy.Formats;

/// <summary>
/// The maps that one receiver has heard announced. Frames may be decoded on several threads, so one whose map is missing
/// first waits for the earlier frames that announce one.
/// </summary>
internal sealed class MapMemory
{
    // Far more than a link and its backlog use at once. The least recently used are dropped.
    private const int Capacity = 128;

    // Only frames that are decoded out of order on one thread wait this long.
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(5);

    private readonly object gate = new();
    private readonly List<ToneProfile> recentLast = [];
    private readonly List<Ticket> unread = [];
    private long entered;

    /// <summary>Call for each frame in the order found. Null for one that neither needs nor brings a map.</summary>
    public Ticket? Enter(Mode mode)
    {
        if (mode.Spec.Load is not ({ AnnouncesUnread: true } or { NamedMap: not null }))
        {
            return null;
        }

        lock (gate)
        {
            var ticket = new Ticket(this, entered++);
            if (mode.Spec.Load.AnnouncesUnread)
            {
                unread.Add(ticket);
            }

            return ticket;
        }
    }

    public bool Holds(ToneProfile map)
    {
        lock (gate)
        {
            return recentLast.FindLast(known => known.Id == map.Id) == map;
        }
    }

    private ToneProfile? Find(int id, int entries, long before)
    {
        lock (gate)
        {
            while (true)
            {
                if (recentLast.FindLast(known => known.Id == id && known.Entries == entries) is ToneProfile map)
                {
                    Keep(map);
                    return map;
                }

                if (unread is not [Ticket oldest, ..] || oldest.Number >= before || !Monitor.Wait(gate, LongestWait))
                {
                    return null;
                }
            }
        }
    }

    private void Close(Ticket ticket, ToneProfile? announced)
    {
        lock (gate)
        {
            if (announced is not null)
            {
                Keep(announced);
            }

            unread.Remove(ticket);
            Monitor.PulseAll(gate);
        }
    }

    private void Keep(ToneProfile map)
    {
        recentLast.RemoveAll(known => known.Id == map.Id);
        recentLast.Add(map);
        if (recentLast.Count > Capacity)
        {
            recentLast.RemoveAt(0);
        }
    }

    /// <summary>One frame's place in the order. It must be closed, decoded or not.</summary>
    internal sealed class Ticket(MapMemory memory, long number)
    {
        public long Number => number;

        /// <summary>The mode with the map that it names; null if that was never heard.</summary>
        public Mode? Complete(Mode signalled)
        {
            ModeSpec spec = signalled.Spec;
            if (spec.Load!.NamedMap is not int id)
            {
                return signalled;
            }

            return memory.Find(id, ToneProfile.EntriesFor(spec.Subcarriers), number) is ToneProfile map
                ? Mode.Of(spec with { Load = spec.Load with { Map = map, NamedMap = null } })
                : null;
        }

        public void Close(ToneProfile? announced = null) => memory.Close(this, announced);
    }
}
