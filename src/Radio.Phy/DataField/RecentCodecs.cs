namespace Radio.Phy;

/// <summary>
/// The codecs of the modes that were used last. Bounded, since frames from the air choose the modes and each codec
/// holds its shapers.
/// </summary>
internal sealed class RecentCodecs<T>(int capacity, Func<Mode, T> create)
{
    private readonly List<(Mode Mode, T Codec)> recentFirst = [];

    public T For(Mode mode)
    {
        int index = 0;
        while (index < recentFirst.Count && !recentFirst[index].Mode.Equals(mode))
        {
            index++;
        }

        if (index == recentFirst.Count)
        {
            recentFirst.Add((mode, create(mode)));
        }

        (Mode Mode, T Codec) found = recentFirst[index];
        recentFirst.RemoveAt(index);
        recentFirst.Insert(0, found);
        if (recentFirst.Count > capacity)
        {
            recentFirst.RemoveAt(capacity);
        }

        return found.Codec;
    }
}
