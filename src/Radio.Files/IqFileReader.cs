using System.Numerics.Tensors;
using Radio.Streaming;

namespace Radio.Files;

/// <summary>Streams samples in constant memory from any kind of recording, or from a pipe.</summary>
internal sealed class IqFileReader : ISampleSource
{
    private readonly Stream stream;
    private readonly string path;
    private readonly Action<string> warn;
    private readonly byte[] buffer = new byte[1 << 18];
    private readonly bool swapIq;
    private Task<int>? pendingRead;
    private int start;
    private int end;
    private long bytesRead;
    private long headerBytes;
    private int nextCapture;
    private double? frequency;
    private bool gap;
    private long lost;
    private bool ended;

    public IqFileReader(string path, SampleFormat? format, Action<string> warn)
        : this(path, warn, new ReadingOptions(format)) { }

    /// <param name="path">A file, either half of a SigMF pair, or - for standard input.</param>
    /// <param name="warn">Takes one-line warnings, such as that the file is cut short.</param>
    /// <param name="options">What the user says about the file.</param>
    public IqFileReader(string path, Action<string> warn, ReadingOptions options)
    {
        this.path = path;
        this.warn = warn;
        swapIq = options.SwapIq;
        OpenedRecording opened = RecordingOpener.Open(path, options, warn);
        (stream, Layout) = opened;
        opened.Taken.CopyTo(buffer, 0);
        bytesRead = end = (int)Math.Min(opened.Taken.Length, Layout.DataBytes ?? long.MaxValue);
    }

    public RecordingLayout Layout { get; }

    /// <summary>Samples read so far.</summary>
    public long Position { get; private set; }

    /// <summary>If set, is shown the stored bytes of the samples that are read.</summary>
    public Action<ReadOnlySpan<byte>>? Watcher { get; set; }

    public SampleRead Read(Span<Iq> samples, TimeSpan timeout)
    {
        int size = Layout.Format.BytesPerSample * Layout.Channels;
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
        ReadOnlySpan<byte> stored = KeepOneChannel(buffer.AsSpan(start, count * size));
        Watcher?.Invoke(stored);
        Decode(stored, samples[..count]);
        start += count * size;
        Position += count;
        var read = new SampleRead(count, lost, gap);
        (gap, lost) = (false, 0);
        return read;
    }

    public void Dispose() => stream.Dispose();

    private Span<byte> KeepOneChannel(Span<byte> all)
    {
        if (Layout.Channels == 1)
        {
            return all;
        }

        (int size, int channels, int channel) = (Layout.Format.BytesPerSample, Layout.Channels, Layout.Channel ?? 0);
        int count = all.Length / (size * channels);
        for (int n = 0; n < count; n++)
        {
            all.Slice((n * channels + channel) * size, size).CopyTo(all[(n * size)..]);
        }

        return all[..(count * size)];
    }

    private void Decode(ReadOnlySpan<byte> stored, Span<Iq> samples)
    {
        Layout.Format.Decode(stored, samples);
        if (Layout.Gain != 1)
        {
            TensorPrimitives.Multiply(Iq.AsFloats(samples), Layout.Gain, Iq.AsFloats(samples));
        }

        if (swapIq)
        {
            SampleFormat.SwapIq(samples);
        }
    }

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
                long missing = capture.MissingSince(before);
                gap |= missing != 0 || (capture.Frequency ?? frequency) != frequency;
                lost += Math.Max(missing, 0);
            }

            frequency = capture.Frequency ?? frequency;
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

        long allBytes = Layout.MayRunOn ? long.MaxValue : Layout.DataBytes ?? long.MaxValue;
        int wanted = (int)Math.Min(buffer.Length - end, allBytes - bytesRead);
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
        bytesRead += count;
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
        if (Layout.DataBytes - bytesRead is > 0 and long unreadBytes)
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
