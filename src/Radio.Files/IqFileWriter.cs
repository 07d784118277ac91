using Radio.Streaming;

namespace Radio.Files;

/// <summary>
/// Records samples as a raw, WAV or SigMF file, as the extension says. Gaps and annotations reach SigMF only. Any thread
/// may call it. Except for an archive, the samples written so far can be read even if the process is killed.
/// </summary>
internal sealed class IqFileWriter : ISampleSink
{
    private const int PieceSamples = 16384;
    private static readonly Iq[] Zeros = new Iq[PieceSamples];

    private readonly string path;
    private readonly Container container;
    private readonly RecordingLayout layout;
    private readonly Stream data;
    private readonly List<CaptureSegment> captures;
    private readonly SigMfMetadataWriter metadata = new();
    private readonly byte[] piece;
    private readonly Lock turn = new();
    private long lost;
    private bool described;

    /// <param name="path">The file, or - for standard output.</param>
    /// <param name="format">Null takes it from the extension, or else cf32 (cs16 for WAV).</param>
    /// <param name="sampleRate">Samples a second.</param>
    /// <param name="frequency">The centre frequency, if known.</param>
    /// <param name="warn">Takes one-line warnings.</param>
    /// <param name="append">Add to the recording that is there, after a gap. Otherwise that is kept under another name.</param>
    public IqFileWriter(
        string path,
        SampleFormat? format,
        double sampleRate,
        double? frequency,
        Action<string> warn,
        bool append = false
    )
    {
        container = RecordingNames.ContainerOf(path);
        Format = RecordingNames.ChooseFormat(path, format);
        this.path =
            container == Container.SigMfPair ? SigMfRecording.Sibling(path, SigMfRecording.DataExtension) : path;
        captures =
        [
            new(0)
            {
                GlobalIndex = 0,
                Frequency = frequency,
                Time = DateTimeOffset.UtcNow,
            },
        ];
        layout = new(Format) { SampleRate = sampleRate, Captures = captures };
        piece = new byte[PieceSamples * Format.BytesPerSample];
        if (append && UserFiles.HoldsData(this.path))
        {
            data = Reopen();
            return;
        }

        if (container == Container.SigMfPair)
        {
            UserFiles.Create(MetaPath, "SigMF metadata", warn).Dispose();
        }

        if (RecordingNames.IsOnlyRead(path))
        {
            warn($"'{path}' gets raw {Format} samples, whatever its name says: that kind of file is only read.");
        }

        data = UserFiles.Create(this.path, "recording", warn);
        if (container == Container.Wav)
        {
            WavHeader.Write(data, Format, sampleRate, dataBytes: null);
        }
        else if (container == Container.SigMfArchive)
        {
            data.Position = data.CanSeek
                ? TarHeader.BlockSize
                : throw new BadInputException($"The SigMF archive '{path}' must be a file, not a pipe.");
        }
        else
        {
            Describe();
        }
    }

    public SampleFormat Format { get; }

    /// <summary>Samples written so far.</summary>
    public long Position { get; private set; }

    private long DataStart =>
        container switch
        {
            Container.Wav => WavHeader.Length,
            Container.SigMfArchive => TarHeader.BlockSize,
            _ => 0,
        };

    private string MetaPath => SigMfRecording.Sibling(path, SigMfRecording.MetaExtension);

    public void Write(ReadOnlySpan<Iq> samples)
    {
        lock (turn)
        {
            described = false;
            for (int done = 0; done < samples.Length; done += PieceSamples)
            {
                int count = Math.Min(PieceSamples, samples.Length - done);
                Format.Encode(samples.Slice(done, count), piece);
                data.Write(piece, 0, count * Format.BytesPerSample);
                Position += count;
            }
        }
    }

    public void WriteZeros(long count)
    {
        for (; count > 0; count -= PieceSamples)
        {
            Write(Zeros.AsSpan(0, (int)Math.Min(count, PieceSamples)));
        }
    }

    void ISampleSink.Write(ReadOnlySpan<Iq> samples, bool endOfBurst, CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();
        Write(samples);
    }

    /// <summary>Notes a gap before the next sample: of unknown size if <paramref name="lostSamples"/> is 0, or a retuning.</summary>
    public void MarkGap(long lostSamples, double? newFrequency = null)
    {
        lock (turn)
        {
            described = false;
            lost += lostSamples;
            var capture = new CaptureSegment(Position)
            {
                GlobalIndex = Position + lost,
                Frequency = newFrequency ?? captures[^1].Frequency,
                Gap = true,
            };
            if (captures[^1].SampleStart == Position)
            {
                captures[^1] = capture with { Time = captures[^1].Time };
            }
            else if (container is Container.SigMfPair or Container.SigMfArchive)
            {
                captures.Add(capture);
            }
        }
    }

    /// <summary>Drops the end of the recording, to free that much of a full disk, and any torn sample with it.</summary>
    public void CutShort(long bytes)
    {
        lock (turn)
        {
            if (data.CanSeek)
            {
                described = false;
                Position = Math.Max(Position - bytes / Format.BytesPerSample, 0);
                captures.RemoveAll(capture => capture.SampleStart > Position);
                data.SetLength(DataStart + Position * Format.BytesPerSample);
            }
        }
    }

    /// <summary>Marks a frame. Its index counts lost samples too, as the receiver's does.</summary>
    public void Annotate(FrameAnnotation annotation)
    {
        lock (turn)
        {
            if (container is Container.SigMfPair or Container.SigMfArchive)
            {
                described = false;
                CaptureSegment capture = captures.FindLast(capture => capture.GlobalIndex <= annotation.Sample)
                    ?? captures[0];
                metadata.Add(
                    annotation with
                    {
                        Sample = Math.Max(annotation.Sample - capture.GlobalIndex!.Value + capture.SampleStart, 0),
                    }
                );
            }
        }
    }

    /// <summary>Brings the header or metadata up to date. That takes time in proportion to the number of annotations.</summary>
    public void Flush(CancellationToken cancel = default)
    {
        lock (turn)
        {
            if (!described && data.CanWrite)
            {
                Describe();
            }
        }
    }

    public void Dispose()
    {
        try
        {
            Flush();
        }
        finally
        {
            data.Dispose();
            metadata.Dispose();
        }
    }

    private FileStream Reopen()
    {
        if (container is Container.Wav or Container.SigMfArchive)
        {
            throw new BadInputException(
                $"'{path}' cannot be added to, as only raw and .sigmf-data recordings can. Give another name."
            );
        }

        RecordingLayout earlier;
        using (var reader = new IqFileReader(path, container == Container.Raw ? Format : null, _ => { }))
        {
            earlier = reader.Layout;
        }

        if (
            earlier.Format != Format
            || earlier.Channels != 1
            || SampleRates.Differ(earlier.SampleRate ?? layout.SampleRate!.Value, layout.SampleRate!.Value)
        )
        {
            throw new BadInputException(
                $"'{path}' has another format or sample rate, so it cannot be added to. Give another name."
            );
        }

        // A process that was killed may have left half a sample.
        var file = new FileStream(
            path,
            FileMode.Open,
            FileAccess.Write,
            FileShare.ReadWrite | FileShare.Delete,
            bufferSize: 0
        );
        Position = file.Length / Format.BytesPerSample;
        file.Position = Position * Format.BytesPerSample;
        CaptureSegment resumed = captures[0];
        captures.Clear();
        captures.AddRange(earlier.Captures.Where(capture => capture.SampleStart < Position));
        lost = captures.LastOrDefault() is { GlobalIndex: long index } last ? index - last.SampleStart : 0;
        captures.Add(resumed with { SampleStart = Position, GlobalIndex = Position + lost, Gap = true });
        return file;
    }

    private void Describe()
    {
        described = true;
        long dataBytes = Position * Format.BytesPerSample;
        if (container == Container.Wav && data.CanSeek)
        {
            data.Position = 0;
            WavHeader.Write(data, Format, layout.SampleRate!.Value, dataBytes);
            data.Position = WavHeader.Length + dataBytes;
        }
        else if (container == Container.SigMfArchive)
        {
            SigMfArchiveWriter.Complete(data, path, dataBytes, metadata, layout);
        }
        else if (container == Container.SigMfPair)
        {
            // Replaced in one step, so that a full disk or a kill leaves the earlier version whole.
            string draft = $"{MetaPath}.{Environment.ProcessId}.tmp";
            try
            {
                using (FileStream file = File.Create(draft))
                {
                    metadata.Write(file, layout);
                }

                File.Move(draft, MetaPath, overwrite: true);
            }
            finally
            {
                File.Delete(draft);
            }
        }
    }
}
