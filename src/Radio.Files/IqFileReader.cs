using Radio.Streaming;

namespace Radio.Files;

/// <summary>Streams samples in constant memory from a raw, WAV or SigMF file, or from a pipe.</summary>
internal sealed class IqFileReader : ISampleSource
{
    private readonly Stream stream;
    private readonly string path;
    private readonly Action<string> warn;
    private readonly byte[] buffer = new byte[1 << 18];
    private Task<int>? pendingRead;
    private int start;
    private int end;
    private long unreadBytes;
    private long headerBytes;
    private int nextCapture;
    private bool gap;
    private long lost;
    private bool ended;

    /// <param name="path">A file, either half of a SigMF pair, or - for standard input.</param>
    /// <param name="format">Overrides what the file or its name says.</param>
    /// <param name="warn">Takes one-line warnings, such as that the file is cut short.</param>
    public IqFileReader(string path, SampleFormat? format, Action<string> warn)
    {
        this.path = path;
        this.warn = warn;
        (stream, Layout, byte[] taken) = RecordingOpener.Open(path, format, warn);
        taken.CopyTo(buffer, 0);
        end = taken.Length;
        unreadBytes = Layout.DataBytes ?? long.MaxValue;
    }

    public RecordingLayout Layout { get; }

    /// <summary>Samples read so far.</summary>
    public long Position { get; private set; }

    /// <summary>If set, receives a copy of the stored bytes of the first samples, up to its capacity.</summary>
    public MemoryStream? Head { get; init; }

    public SampleRead Read(Span<Iq> samples, TimeSpan timeout)
    {
        int size = Layout.Format.BytesPerSample;
        EnterCaptures();
        while (SkipHeader() || end - start < size)
        {
            if (ended || !TryFill(timeout))
            {
                return new(0, EndOfStream: ended);
            }
        }

        long inCapture =
            nextCapture < Layout.Captures.Count ? Layout.Captures[nextCapture].SampleStart - Position : long.MaxValue;
        int count = (int)Math.Min(Math.Min(samples.Length, (end - start) / size), inCapture);
        Layout.Format.Decode(buffer.AsSpan(start), samples[..count]);
        Head?.Write(buffer, start, (int)Math.Min(count * size, Head.Capacity - Head.Length));
        start += count * size;
        Position += count;
        var read = new SampleRead(count, lost, gap);
        (gap, lost) = (false, 0);
        return read;
    }

    public void Dispose() => stream.Dispose();

    private void EnterCaptures()
    {
        for (
            ;
            nextCapture < Layout.Captures.Count && Layout.Captures[nextCapture].SampleStart <= Position;
            nextCapture++
        )
        {
            CaptureSegment capture = Layout.Captures[nextCapture];
            headerBytes += Math.Min(capture.HeaderBytes, long.MaxValue - headerBytes);
            gap |= capture.Gap;
            if (nextCapture > 0)
            {
                CaptureSegment before = Layout.Captures[nextCapture - 1];
                long missing =
                    capture.GlobalIndex
                        - (before.GlobalIndex ?? before.SampleStart)
                        - (capture.SampleStart - before.SampleStart)
                    ?? 0;
                gap |= missing != 0 || (capture.Frequency ?? before.Frequency) != before.Frequency;
                lost += Math.Max(missing, 0);
            }
        }
    }

    private bool SkipHeader()
    {
        int skipped = (int)Math.Min(headerBytes, end - start);
        start += skipped;
        headerBytes -= skipped;
        return headerBytes > 0;
    }

    private bool TryFill(TimeSpan timeout)
    {
        if (pendingRead is null)
        {
            buffer.AsSpan(start..end).CopyTo(buffer);
            (start, end) = (0, end - start);
        }

        int wanted = (int)Math.Min(buffer.Length - end, unreadBytes);
        int count = 0;
        if (wanted > 0 && stream.CanSeek)
        {
            count = stream.Read(buffer, end, wanted);
        }
        else if (wanted > 0)
        {
            // A read of a pipe cannot time out, so it is left running and picked up by a later call.
            pendingRead ??= stream.ReadAsync(buffer, end, wanted);
            if (Task.WaitAny([pendingRead], timeout) < 0)
            {
                return false;
            }

            count = pendingRead.GetAwaiter().GetResult();
            pendingRead = null;
        }

        end += count;
        unreadBytes -= count;
        if (count == 0)
        {
            ended = true;
            WarnIfCutShort();
        }

        return !ended;
    }

    private void WarnIfCutShort()
    {
        string name = path == UserFiles.StandardStream ? "Standard input" : $"'{path}'";
        if (Layout.DataBytes is not null && unreadBytes > 0)
        {
            warn(
                $"{name} is truncated: it ends {unreadBytes} bytes before its stated length, after {Position} samples."
            );
        }
        else if (end > start)
        {
            warn(
                $"{name} is truncated, or is not {Layout.Format}: it ends {end - start} bytes into a sample, after {Position} whole ones."
            );
        }
        else if (Layout.Captures is [.., CaptureSegment last] && last.SampleStart > Position)
        {
            warn(
                $"{name} is truncated: it ends after {Position} samples, and its metadata has a capture at sample {last.SampleStart}."
            );
        }
    }
}
