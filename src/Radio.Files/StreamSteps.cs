namespace Radio.Files;

/// <summary>Steps that work on a pipe as well as in a file.</summary>
internal static class StreamSteps
{
    /// <summary>Passes over bytes.</summary>
    /// <exception cref="EndOfStreamException">The stream ends first.</exception>
    public static void SkipExactly(this Stream stream, long count)
    {
        if (stream.CanSeek)
        {
            stream.Position += count <= stream.Length - stream.Position ? count : throw new EndOfStreamException();
            return;
        }

        Span<byte> scratch = stackalloc byte[16384];
        for (; count > 0; count -= scratch.Length)
        {
            stream.ReadExactly(scratch[..(int)Math.Min(count, scratch.Length)]);
        }
    }

    /// <summary>The next bytes: fewer than asked for only at the end.</summary>
    public static byte[] ReadUpTo(this Stream stream, int count)
    {
        byte[] bytes = new byte[count];
        return bytes[..stream.ReadAtLeast(bytes, count, throwOnEndOfStream: false)];
    }

    /// <exception cref="EndOfStreamException">The stream ends first.</exception>
    public static byte[] ReadBytes(this Stream stream, int count)
    {
        byte[] bytes = new byte[count];
        stream.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>Runs a step whose result takes over the stream, and closes the stream if the step throws.</summary>
    public static T DisposedOnFailure<T>(this Stream stream, Func<T> step)
    {
        try
        {
            return step();
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }
}
