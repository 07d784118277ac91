using System.CommandLine;
using System.Diagnostics;
using Radio.Files;
using Radio.Host.Cli;
using Radio.Host.Measuring;
using Radio.Input;
using Radio.Link;
using Radio.Phy;
using Radio.Phy.Measuring;
using Radio.Results;
using Radio.Settings;
using Radio.Soapy;
using Radio.Streaming;

namespace Radio.Host.Commands;

internal sealed class MeasureCommand : RadioCommand
{
    private const string PageFile = "measure.html";
    private const int BlockLength = 16384;
    private const long UsualRadioFrames = 200;
    private const double UsualRadioSeconds = 10;

    private static readonly TimeSpan LongestRead = TimeSpan.FromMilliseconds(100);

    private readonly Argument<string?> file = new("FILE")
    {
        Description = $"{RecordingFlags.FileDescription} Leave it out with --device.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly RecordingFlags reading = new();
    private readonly SettingFlags radio = new(Setting.Of<SharedOptions>().Where(IsForListening));
    private readonly Option<string> frames = new("--frames")
    {
        Description = $"Stop after this many frames. Default: all of a file, {UsualRadioFrames} from a radio.",
    };
    private readonly Option<string> seconds = new("--seconds")
    {
        Description = $"The longest time to listen to a radio. Default: {UsualRadioSeconds}.",
    };
    private readonly Option<string> evmLimit = new("--evm-limit")
    {
        Description = "Hold a shaped mode to the limit of its data rate (rate) or its constellation and code (code).",
        DefaultValueFactory = _ => "rate",
    };
    private readonly Option<string> output = new("--out") { Description = $"A folder for {PageFile}, with plots." };

    public MeasureCommand()
        : base("measure", "Measure the quality of the frames in a recording, or of those that a radio hears.")
    {
        Arguments.Add(file);
        foreach (Option option in reading.Options.Concat([frames, seconds, evmLimit, output]).Concat(radio.Options))
        {
            Options.Add(option);
        }
    }

    public override async Task RunAsync(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        SharedOptions options = SettingsBinder.Layer(radio.Fill(new SettingsSource(), arguments)).Read<SharedOptions>();
        string? path = arguments.GetValue(file);
        CheckSource(arguments, path, options);
        string? folder = arguments.GetValue(output);
        if (folder is not null)
        {
            OutputFiles.RefuseExisting(folder, [PageFile]);
            OutputFiles.MakeFolder(folder);
        }

        TransmitterMeter meter = path is null
            ? MeasureRadio(arguments, options, terminal, stop)
            : await MeasureFileAsync(arguments, path, terminal, stop);
        Print(meter, terminal);
        if (folder is not null && meter.Results().Count > 0)
        {
            string page = Path.Combine(folder, PageFile);
            OutputFiles.Replace(page, QualityPage.Of(path ?? options.Device!, meter.Details()));
            terminal.Note($"The report is {page}");
        }

        stop.ThrowIfCancellationRequested();
        if (meter.Results().Count == 0)
        {
            throw new RunFailedException(
                $"No frame of {TransmitterMeter.FewestSymbols} or more data symbols could be measured in "
                    + $"{meter.Counters.Samples} samples, which held {meter.Counters.Detections} preambles."
            );
        }
    }

    private static bool IsForListening(Setting setting) =>
        setting.Key
            is nameof(SharedOptions.Device)
                or nameof(SharedOptions.Frequency)
                or nameof(SharedOptions.RxGain)
                or nameof(SharedOptions.RadioChannel)
                or nameof(SharedOptions.RxAntenna)
                or nameof(SharedOptions.ClockSource)
                or nameof(SharedOptions.LoOffset)
                or nameof(SharedOptions.FilterBandwidth)
                or nameof(SharedOptions.StreamArgs)
                or nameof(SharedOptions.NativeFormat);

    private static void Feed(ISampleSource source, TransmitterMeter meter, Func<bool> isOver)
    {
        var block = new Iq[BlockLength];
        for (SampleRead read = default; !read.EndOfStream && meter.Frames < meter.MostFrames && !isOver(); )
        {
            read = source.Read(block, LongestRead);
            if (read.Gap)
            {
                meter.Skip();
            }

            meter.Push(block.AsSpan(0, read.Count));
        }

        meter.Skip();
    }

    private static void Print(TransmitterMeter meter, Terminal terminal)
    {
        foreach (ModeQuality quality in meter.Results())
        {
            terminal.WriteJson(quality);
            terminal.WriteLine(quality.Mode);
            terminal.WriteTable(QualityTable.Headers, QualityTable.Rows(quality));
            terminal.WriteLine($"{quality.Verdict} {quality.MaskNote}".TrimEnd());
            terminal.WriteLine();
        }

        if (meter.LeftOut > 0)
        {
            terminal.Note(
                $"{meter.LeftOut} good frames were left out: under {TransmitterMeter.FewestSymbols} data symbols, "
                    + $"legacy frames in a wider channel, loaded frames, damaged samples, or past {TransmitterMeter.MostModes} modes."
            );
        }
    }

    private void CheckSource(ParseResult arguments, string? path, SharedOptions options)
    {
        if ((path is null) == (options.Device is null))
        {
            throw new BadInputException("Give either a recording or --device.");
        }

        IEnumerable<Option> unused = path is null ? reading.FileOptions : [seconds, .. radio.Options];
        if (unused.FirstOrDefault(arguments.Has) is Option given)
        {
            throw new BadInputException($"{given.Name} needs {(path is null ? "a recording" : "--device")}.");
        }
    }

    private TransmitterMeter NewMeter(ParseResult arguments, ReceiverOptions receiver, long usualFrames)
    {
        EvmRule rule = EvmLimits.ParseRule(arguments.GetRequiredValue(evmLimit));
        return new(receiver, rule)
        {
            MostFrames = arguments.GetValue(frames) is string count
                ? Quantity.ParseInteger(count, frames.Name, 1, int.MaxValue)
                : usualFrames,
        };
    }

    private async Task<TransmitterMeter> MeasureFileAsync(
        ParseResult arguments,
        string path,
        Terminal terminal,
        CancellationToken stop
    )
    {
        // Opening a pipe waits for its first bytes.
        ReadingOptions given = reading.ReadingOf(arguments);
        using IqFileReader reader = await Task.Run(() => new IqFileReader(path, terminal.Warn, given), stop)
            .WaitAsync(stop);
        ReceiverOptions receiver = reading.ReceiverOf(arguments, reader.Layout.SampleRate, terminal);
        TransmitterMeter meter = NewMeter(arguments, receiver, long.MaxValue);
        Feed(reader, meter, () => stop.IsCancellationRequested);
        return meter;
    }

    private TransmitterMeter MeasureRadio(
        ParseResult arguments,
        SharedOptions options,
        Terminal terminal,
        CancellationToken stop
    )
    {
        double longest = arguments.GetValue(seconds) is string text
            ? Quantity.Parse(text, seconds.Name, 0.001, 86400)
            : UsualRadioSeconds;
        ReceiverOptions receiver = reading.ReceiverOf(arguments, null, terminal);
        TransmitterMeter meter = NewMeter(arguments, receiver, UsualRadioFrames);
        options.Named(nameof(options.Device), () => RadioSettings.DriverOf(options.Device!));
        var settings = new SampleLinkSettings(receiver.SampleRate)
        {
            Radio = options.Change(new() { SampleRate = receiver.SampleRate, Transmit = false }),
            Offset = receiver.Offset,
        };
        using SampleLink link = SampleLink.Open(settings, new TerminalLogger(terminal));
        var clock = Stopwatch.StartNew();
        Feed(link.Source!, meter, () => stop.IsCancellationRequested || clock.Elapsed.TotalSeconds > longest);
        return meter;
    }
}
