namespace Radio.Shaping;

/// <summary>
/// What this process can still allocate. Past a container's limit the runtime fails in the middle of a build, and past
/// the machine's free memory the system may end the process without a word.
/// </summary>
internal static class MemoryAtHand
{
    // Measuring takes a full collection, which only large tables are worth.
    private const long LeastChecked = 16 << 20;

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

        // The threshold is nine tenths of the machine's memory, or the container's. The heap's spare part is in the load.
        long spare = Math.Max(0, memory.TotalCommittedBytes - heldByObjects);
        long free = memory.HighMemoryLoadThresholdBytes - memory.MemoryLoadBytes + spare;
        long left = Math.Max(0, Math.Min(underHeapLimit, free));
        return left < wanted ? left : null;
    }
}
