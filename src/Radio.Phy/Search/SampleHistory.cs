namespace Radio.Phy.Search;

/// <summary>
/// The latest samples of a stream, addressed by their number in it. Before its start the stream is zeros.
/// </summary>
internal sealed class SampleHistory
{
    private readonly Iq[] samples;
    private readonly int kept;
    private int count;

    /// <param name="kept">Samples that stay readable from before each append.</param>
    /// <param name="largestAppend">The most samples appended at once.</param>
    public SampleHistory(int kept, int largestAppend)
    {
        this.kept = kept;
        samples = new Iq[kept + 4 * largestAppend];
        Restart(0);
    }

    /// <summary>The number of the next sample to come.</summary>
    public long End { get; private set; }

    public void Restart(long position)
    {
        Array.Clear(samples, 0, kept);
        (count, End) = (kept, position);
    }

    public void Append(ReadOnlySpan<Iq> block)
    {
        if (count + block.Length > samples.Length)
        {
            samples.AsSpan(count - kept, kept).CopyTo(samples);
            count = kept;
        }

        block.CopyTo(samples.AsSpan(count));
        count += block.Length;
        End += block.Length;
    }

    /// <summary>The latest samples, to be changed in place.</summary>
    public Span<Iq> Latest(int length) => samples.AsSpan(count - length, length);

    /// <summary>Everything from one sample to the latest.</summary>
    public ReadOnlySpan<Iq> From(long position) => samples.AsSpan(count - (int)(End - position), (int)(End - position));
}
