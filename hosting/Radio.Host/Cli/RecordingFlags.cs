using System.CommandLine;
using Radio.Files;
using Radio.Input;
using Radio.Link;
using Radio.Phy;
using Radio.Streaming;

namespace Radio.Host.Cli;

/// <summary>The flags that say how samples are to be read, and where the channel lies in them.</summary>
internal sealed class RecordingFlags(bool severalChannels = false)
{
    public const string FileDescription =
        "A raw IQ, SigMF, WAV, NumPy, MATLAB, CSV, GNU Radio or SDRangel recording; - is standard input.";

    private readonly Option<string> sampleRate = new("--sample-rate")
    {
        Description = "Samples a second. The default comes from the metadata, or is 20M or a wider --bandwidth.",
    };
    private readonly Option<string> bandwidth = new("--bandwidth")
    {
        Description = "The channel's width: 5M, 10M, 20M, 40M or 80M. The default is the widest that the rate holds.",
    };
    private readonly Option<string[]> offset = new("--offset")
    {
        Description = severalChannels
            ? "A channel's centre above the recording's, in hertz. Repeat it for several, or give all."
            : "The channel's centre above the recording's, in hertz.",
    };

    private readonly Option<bool> swapIq = new("--swap-iq")
    {
        Description = "The recording holds Q before I, or its spectrum is mirrored.",
    };
    private readonly Option<string> fileChannel = new("--file-channel")
    {
        Description = "Which channel to read of a recording that holds several, from 0.",
    };
    private readonly Option<string> variable = new("--variable")
    {
        Description = "Which array to read of a .mat or .npz file. The default is the largest.",
    };

    public Option<string> Format { get; } =
        new("--format")
        {
            Description = "cf32, cf64, cs16, cs8, cu8 or a SigMF type like ci16_be. The default comes from the file.",
        };

    /// <summary>The flags that mean nothing for a radio.</summary>
    public IEnumerable<Option> FileOptions => [Format, swapIq, fileChannel, variable];

    public IEnumerable<Option> Options => [.. FileOptions, sampleRate, bandwidth, offset];

    public ReadingOptions ReadingOf(ParseResult arguments) =>
        new(arguments.GetValue(Format) is string name ? SampleFormat.Parse(name, Format.Name) : null)
        {
            SwapIq = arguments.GetValue(swapIq),
            Channel = FileAddress.ParseChannel(arguments.GetValue(fileChannel), fileChannel.Name),
            Variable = arguments.GetValue(variable),
        };

    /// <exception cref="BadInputException">The rate and bandwidth do not fit together.</exception>
    public ReceiverOptions ReceiverOf(ParseResult arguments, double? recordedRate, Terminal terminal)
    {
        double? width = arguments.GetValue(bandwidth) is string hertz ? Quantity.Parse(hertz, bandwidth.Name) : null;
        double? rate = arguments.GetValue(sampleRate) is string text ? Quantity.Parse(text, sampleRate.Name) : null;
        var options = new ReceiverOptions
        {
            SampleRate = rate ?? recordedRate ?? Math.Max(width ?? 0, 20e6),
            Bandwidth = width,
        };
        options = ChannelChoice.Add(options, arguments.GetValue(offset) ?? [], offset.Name);
        if (!severalChannels && (options.AllChannels || options.Offsets.Count > 1))
        {
            throw new BadInputException($"{offset.Name}: this command takes one channel at a time.");
        }

        options.CheckChannels();
        if (recordedRate is double recorded && SampleRates.Differ(options.SampleRate, recorded))
        {
            terminal.Warn(
                $"The recording says {SampleRates.Text(recorded)}, "
                    + $"but is read at {SampleRates.Text(options.SampleRate)} as asked."
            );
        }

        return options;
    }
}
