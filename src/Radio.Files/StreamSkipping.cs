namespace Radio.Files;

internal static class StreamSkipping
{
    /// <summary>Passes over bytes, on a pipe as well as in a file.</summary>
    /// <exception cref="EndOfStreamException">The stream ends first.</exception>
    public static void SkipExactly(this Stream stream, long count)
    {
        Span<byte> scratch = stackalloc byte[4096];
        for (; count > 0; count -= scratch.Length)
        {
            stream.ReadExactly(scratch[..(int)Math.Min(count, scratch.Length)]);
        }
    }
}
