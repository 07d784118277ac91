namespace Radio.Shaping;

/// <summary>
/// What this process can still allocate. Past a container's limit the runtime fails in the middle of a build, and past
/// the machine's free memory the system may end the process without a word.
/// </summary>
internal static class MemoryAtHand
{
    // Measuring takes a full collection, which only large tables are worth.
    private const long LeastChecked = 16 << 20;

    // The runtime tells the machine's memory, or the container's, only through this threshold. From 80 GB on the share
    // is a little larger, which errs towards trying.
    private const double HighLoadShare = 0.9;

    /// <summary>The bytes that are left, if they are fewer than <paramref name="wanted"/>.</summary>
    public static long? ShortOf(long wanted)
    {
        if (wanted < LeastChecked)
        {
            return null;
        }

        // The runtime knows the machine's load only as of its last collection.
        GC.Collect();
        GCMemoryInfo memory = GC.GetGCMemoryInfo();
        long heldByObjects = memory.HeapSizeBytes - memory.FragmentedBytes;
        long underHeapLimit = memory.TotalAvailableMemoryBytes - heldByObjects;

        // What the heap has taken from the system but does not use counts as load, and can be used again.
        long total = (long)(memory.HighMemoryLoadThresholdBytes / HighLoadShare);
        long spare = Math.Max(0, memory.TotalCommittedBytes - heldByObjects);
        long free = total - memory.MemoryLoadBytes + spare;
        long left = Math.Max(0, Math.Min(underHeapLimit, free));
        return left < wanted ? left : null;
    }
}
