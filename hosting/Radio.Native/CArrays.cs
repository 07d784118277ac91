namespace Radio.Native;

/// <summary>The caller's arrays as spans, after every check that a pointer and a count allow.</summary>
internal static unsafe class CArrays
{
    public static int Count(long count, string items) =>
        count is >= 0 and <= int.MaxValue
            ? (int)count
            : throw new BadInputException($"One call handles 0 to {int.MaxValue} {items}, not {count}.");

    public static ReadOnlySpan<T> Input<T>(T* start, long count, string items)
        where T : unmanaged =>
        start is not null || count == 0
            ? new(start, Count(count, items))
            : throw new BadInputException($"The pointer to the {items} is null.");

    public static Span<T> Output<T>(T* start, long room, long needed, string items)
        where T : unmanaged =>
        room >= needed
            ? new(start, Count(needed, items))
            : throw new BadInputException($"The output needs room for {needed} {items}, not {room}.");
}
