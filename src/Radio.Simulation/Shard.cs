using Radio.Input;

namespace Radio.Simulation;

/// <summary>
/// One of <paramref name="Count"/> parts of a run: the frames whose number leaves <paramref name="Index"/> - 1 when
/// divided by it.
/// </summary>
internal readonly record struct Shard(int Index, int Count)
{
    public const int MostShards = 10_000;

    public static Shard Whole => new(1, 1);

    /// <summary>Reads I/N. Job arrays count from 0 or from 1, so 0/N is another name of N/N.</summary>
    public static Shard Parse(string text, string name)
    {
        if (text.Split('/') is not [string index, string count])
        {
            throw new BadInputException($"{name}: write a shard as I/N, like 2/8, not '{text}'.");
        }

        int shards = (int)Quantity.ParseInteger(count, $"{name} N", 1, MostShards);
        int shard = (int)Quantity.ParseInteger(index, $"{name} I", 0, shards);
        return new(shard == 0 ? shards : shard, shards);
    }

    /// <summary>The number in the whole run of this shard's <paramref name="ordinal"/>-th frame.</summary>
    public long Frame(long ordinal) => ordinal * Count + Index - 1;

    public long FramesAmong(long frames) => (frames + Count - Index) / Count;

    public override string ToString() => $"{Index}/{Count}";
}
