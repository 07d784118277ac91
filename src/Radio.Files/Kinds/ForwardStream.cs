namespace Radio.Files;

/// <summary>A stream that is made as it is read, from its start to its end.</summary>
/// <param name="owned">Closed with this stream.</param>
internal abstract class ForwardStream(params IDisposable[] owned) : Stream
{
    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public abstract override int Read(Span<byte> buffer);

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            Array.ForEach(owned, part => part.Dispose());
        }

        base.Dispose(disposing);
    }
}

/// <summary>Gives back the bytes that were taken from a stream to recognise it, and then the rest.</summary>
internal sealed class ResumedStream(byte[] taken, Stream rest) : ForwardStream(rest)
{
    private readonly MemoryStream start = new(taken);

    public override int Read(Span<byte> buffer) =>
        start.Position < start.Length ? start.Read(buffer) : rest.Read(buffer);
}

/// <summary>The output of a decompressor, whose failures are the file's fault.</summary>
internal sealed class UnpackedStream(Stream unpacked, IDisposable source, RecordingRequest request)
    : ForwardStream(unpacked, source)
{
    public override int Read(Span<byte> buffer)
    {
        try
        {
            return unpacked.Read(buffer);
        }
        catch (EndOfStreamException)
        {
            // Whoever reads knows how much was promised, and warns.
            return 0;
        }
        catch (Exception error) when (error is not (BadInputException or OutOfMemoryException))
        {
            // Decompressors throw many types on damaged data, among them indices out of range.
            throw new BadInputException($"The recording '{request.Path}' cannot be unpacked: {error.Message}", error);
        }
    }
}
