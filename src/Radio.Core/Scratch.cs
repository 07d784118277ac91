namespace Radio;

/// <summary>
/// A buffer that grows to the longest frame seen and is then reused. Taking more may lose what it held.
/// </summary>
internal sealed class Scratch<T>
{
    /// <summary>Spare items after those asked for, so that kernels may read and write whole vectors.</summary>
    public const int Slack = 128;

    private T[] items = [];

    /// <summary>All of the buffer, as the last user left it.</summary>
    public Span<T> Items => items;

    /// <summary>Exactly <paramref name="count"/> items, with unspecified contents.</summary>
    public Span<T> Take(int count) => TakeWithSlack(count)[..count];

    /// <summary>At least <paramref name="count"/> items and the slack, with unspecified contents.</summary>
    public Span<T> TakeWithSlack(int count)
    {
        if (items.Length < count + Slack)
        {
            items = new T[Math.Max(count + Slack, items.Length + items.Length / 2)];
        }

        return items;
    }

    /// <summary>As <see cref="TakeWithSlack"/>, for bits packed eight to an item.</summary>
    public Span<T> TakeBits(int count) => TakeWithSlack((count + 7) >> 3);
}
