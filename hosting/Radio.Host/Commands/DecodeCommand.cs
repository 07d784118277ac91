using System.CommandLine;
using Radio.Files;
using Radio.Files.Capture;
using Radio.Host.Cli;
using Radio.Input;
using Radio.Link;
using Radio.Phy;
using Radio.Phy.Search;
using Radio.Streaming;

namespace Radio.Host.Commands;

internal sealed class DecodeCommand : RadioCommand
{
    public const int MaxBlockSize = 1 << 24;
    private static readonly TimeSpan LongestRead = TimeSpan.FromMilliseconds(100);

    private readonly Argument<string> file = new("FILE") { Description = RecordingFlags.FileDescription };
    private readonly RecordingFlags reading = new(severalChannels: true);
    private readonly Option<string> frequency = new("--frequency")
    {
        Description = "The recording's centre frequency in hertz. The default comes from the metadata.",
    };
    private readonly Option<string> pcap = new("--pcap")
    {
        Description = "Also write the frames as pcapng, to a file or a pipe; - is standard output.",
    };
    private readonly Option<string> annotations = new("--annotations")
    {
        Description = "Also write a .sigmf-meta file that marks each frame.",
    };
    private readonly Option<bool> badFcs = new("--bad-fcs") { Description = "Include frames whose FCS fails." };
    private readonly Option<bool> channelResponse = new("--channel-response")
    {
        Description = "With --json, give each frame's gain on every subcarrier.",
    };
    private readonly Option<bool> rawChannel = new("--raw-channel")
    {
        Description = "As --channel-response, but without the smoothing, which erases weak echoes.",
    };
    private readonly Option<string> blockSize = new("--block-size")
    {
        Description = "The most samples handed to the receiver at a time.",
        DefaultValueFactory = _ => "16384",
    };

    public DecodeCommand()
        : base("decode", "Find and decode the frames in a recording.")
    {
        Arguments.Add(file);
        Option[] own = [frequency, pcap, annotations, badFcs, channelResponse, rawChannel, blockSize];
        foreach (Option option in reading.Options.Concat(own))
        {
            Options.Add(option);
        }
    }

    public override async Task RunAsync(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        CheckOutputs(arguments, terminal);
        var block = new Iq[
            Quantity.ParseInteger(arguments.GetRequiredValue(blockSize), blockSize.Name, 1, MaxBlockSize)
        ];
        ReadingOptions given = reading.ReadingOf(arguments);

        // Opening a pipe waits for its first bytes.
        using IqFileReader reader = await Task.Run(
                () => new IqFileReader(arguments.GetRequiredValue(file), terminal.Warn, given),
                stop
            )
            .WaitAsync(stop);
        RecordingLayout layout = WithFrequency(reader.Layout, arguments, terminal);
        ReceiverOptions options = reading.ReceiverOf(arguments, layout.SampleRate, terminal) with
        {
            Frequency = layout.Frequency,
            IncludeBadFcs = arguments.GetValue(badFcs),
            MeasureDetail = arguments.GetValue(channelResponse) || arguments.GetValue(rawChannel),
            RawChannel = arguments.GetValue(rawChannel),
        };
        var timeline = new RecordingTimeline(layout.Captures, options.SampleRate, DateTimeOffset.UnixEpoch);
        var hints = new FormatHints(layout, options, given.SwapIq);
        reader.Watcher = hints.Watch;

        using FramePrinter? printer =
            arguments.GetValue(pcap) == UserFiles.StandardStream ? null : new FramePrinter(terminal.Json);
        using PcapngWriter? capture = arguments.GetValue(pcap) is string capturePath
            ? new(UserFiles.Create(capturePath, "capture", terminal.Warn))
            : null;
        using SigMfMetadataWriter? marks = arguments.GetValue(annotations) is null ? null : new();
        var receiver = new Receiver(options, frame =>
        {
            // A recording that gives a good frame needs no hint.
            reader.Watcher = frame.FcsOk ? null : reader.Watcher;
            RecordedMoment moment = timeline.At(frame.Sample, frame.SampleCount);
            printer?.Print(frame, moment.Frequency + frame.OffsetHz, moment.IsDated ? moment.TimeNs : null);
            capture?.Write(FrameRecords.ToCapture(frame, moment.TimeNs, moment.Frequency));
            marks?.Add(FrameRecords.ToAnnotation(frame, moment.Frequency));
        });

        try
        {
            Receive(reader, receiver, block, printer, stop);
        }
        catch (IOException error) when (UserFiles.IsClosedPipe(error))
        {
            // As with any filter, a reader such as head may leave early. That is a failure only if it cuts a file short.
            if (marks is not null || (printer is not null && capture is not null))
            {
                throw new RunFailedException(
                    "A pipe's reader left before the end, so the other outputs are incomplete.",
                    error
                );
            }

            return;
        }

        marks?.Save(
            arguments.GetRequiredValue(annotations),
            layout with
            {
                SampleRate = options.SampleRate,
            },
            terminal.Warn
        );
        terminal.Note(Summary(receiver.Counters, layout.Format, options.SampleRate));
        stop.ThrowIfCancellationRequested();
        if (receiver.Counters.Frames == 0 && hints.Find(stop) is string hint)
        {
            terminal.Note($"hint: {hint}");
        }
    }

    private static void Receive(
        IqFileReader reader,
        Receiver receiver,
        Iq[] block,
        FramePrinter? printer,
        CancellationToken stop
    )
    {
        for (SampleRead read = default; !read.EndOfStream && !stop.IsCancellationRequested; )
        {
            read = reader.Read(block, LongestRead);
            if (read.Gap)
            {
                // Lost samples are left uncounted, so that a frame's position is its position in the file.
                receiver.Skip(0);
            }

            receiver.Push(block.AsSpan(0, read.Count));
            printer?.Flush();
        }

        receiver.Flush();
        printer?.Flush();
    }

    private static string Summary(ReceiverCounters counters, SampleFormat format, double sampleRate)
    {
        (long Count, string What)[] others =
        [
            (counters.BadFcs, "bad FCS"),
            (counters.BadHeaders, "bad header"),
            (counters.Truncated, "cut off"),
            (counters.MissingMap, "map not heard"),
            .. SkippedKind.All.Select(kind => (counters.Total(kind.Outcome), kind.Label)),
        ];
        string rest = string.Concat(
            others.Where(other => other.Count > 0).Select(other => $", {other.What}: {other.Count}")
        );
        string read = $"{counters.Samples} {format} samples at {SampleRates.Text(sampleRate)}";
        return $"Read {read}. Preambles: {counters.Detections}, good frames: {counters.Frames}{rest}.";
    }

    // The flag stands for every capture of the recording.
    private RecordingLayout WithFrequency(RecordingLayout layout, ParseResult arguments, Terminal terminal)
    {
        if (arguments.GetValue(frequency) is not string text)
        {
            return layout;
        }

        double centre = Quantity.Parse(text, frequency.Name, 1e3, 1e12);
        if (
            layout.Captures.FirstOrDefault(capture => Math.Abs((capture.Frequency ?? centre) - centre) >= 1) is
            { } other
        )
        {
            terminal.Warn(
                FormattableString.Invariant(
                    $"The recording says {other.Frequency / 1e6} MHz, but is taken as {centre / 1e6} MHz as asked."
                )
            );
        }

        IEnumerable<CaptureSegment> captures = layout.Captures.DefaultIfEmpty(new(0));
        return layout with { Captures = [.. captures.Select(capture => capture with { Frequency = centre })] };
    }

    private void CheckOutputs(ParseResult arguments, Terminal terminal)
    {
        if (terminal.Json && arguments.GetValue(pcap) == UserFiles.StandardStream)
        {
            throw new BadInputException("--json and --pcap - both need standard output. Leave one of them out.");
        }

        if (!terminal.Json && Array.Find([channelResponse, rawChannel], arguments.GetValue) is Option<bool> response)
        {
            throw new BadInputException($"{response.Name} needs --json.");
        }

        if (arguments.GetValue(annotations) is string path)
        {
            UserFiles.CheckWritable(path, "SigMF metadata");
            if (!path.EndsWith(SigMfRecording.MetaExtension, StringComparison.OrdinalIgnoreCase))
            {
                throw new BadInputException(
                    $"{annotations.Name}: the name '{path}' must end in {SigMfRecording.MetaExtension}."
                );
            }
        }
    }
}
