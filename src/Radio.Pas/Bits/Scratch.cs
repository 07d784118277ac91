namespace Radio.Pas;

/// <summary>A buffer that grows to the longest frame seen and is then reused.</summary>
internal sealed class Scratch<T>
{
    /// <summary>Spare items after those asked for, so that kernels may read and write whole vectors.</summary>
    public const int Slack = 128;

    private T[] items = [];

    /// <summary>Whatever the last user left.</summary>
    public Span<T> Items => items;

    /// <summary>At least <paramref name="count"/> items and the slack, with unspecified contents.</summary>
    public Span<T> Take(int count)
    {
        if (items.Length < count + Slack)
        {
            items = new T[Math.Max(count + Slack, items.Length + items.Length / 2)];
        }

        return items;
    }

    /// <summary>As <see cref="Take"/>, for a packed bit string.</summary>
    public Span<T> TakeBits(int count) => Take(PackedBits.BytesFor(count));
}
