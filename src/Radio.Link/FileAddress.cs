using Radio.Files;
using Radio.Input;
using Radio.Streaming;
using Radio.Transports;

namespace Radio.Link;

/// <summary>The options of a file's address, which match the flags of the commands that read recordings.</summary>
internal static class FileAddress
{
    public static SampleFormat? WrittenFormat(EndpointAddress address) => FormatIn(address.Options("format"), address);

    public static ReadingOptions ReadingOf(EndpointAddress address)
    {
        Dictionary<string, string> options = address.Options("format", "swap-iq", "file-channel", "variable");
        return new(FormatIn(options, address))
        {
            SwapIq = address.Switch(options, "swap-iq", otherwise: false),
            Channel = ParseChannel(options.GetValueOrDefault("file-channel"), $"{address.SettingName}, file-channel"),
            Variable = options.GetValueOrDefault("variable"),
        };
    }

    public static int? ParseChannel(string? text, string settingName) =>
        text is null ? null : (int)Quantity.ParseInteger(text, settingName, 0, ReadingOptions.MaxChannels - 1);

    public static IqFileReader Open(string path, ReadingOptions options, EndpointContext context)
    {
        var log = new WarningLog(context);
        var reader = new IqFileReader(path, log.WarnAlways, options);
        if (reader.Layout.SampleRate is double recorded && SampleRates.Differ(recorded, context.SampleRate))
        {
            log.Warn(
                $"'{path}' was recorded at {SampleRates.Text(recorded)}, "
                    + $"but the sample rate here is {SampleRates.Text(context.SampleRate)}."
            );
        }

        return reader;
    }

    /// <summary>
    /// What a recording says of itself, before the link opens it. Null for a pipe, which can be read only once, for
    /// any other transport, and for a file that cannot be read: opening it reports why.
    /// </summary>
    public static RecordingLayout? Describe(NamedAddress input)
    {
        var address = EndpointAddress.Parse(input.Text, input.SettingName);
        try
        {
            if (address.Scheme != EndpointAddress.FileScheme || !RecordingOpener.CanBeReadTwice(address.Target))
            {
                return null;
            }

            using var reader = new IqFileReader(address.Target, _ => { }, ReadingOf(address));
            return reader.Layout;
        }
        catch (Exception error) when (error is BadInputException or IOException or ArgumentException)
        {
            return null;
        }
    }

    private static SampleFormat? FormatIn(Dictionary<string, string> options, EndpointAddress address) =>
        options.TryGetValue("format", out string? name) ? SampleFormat.Parse(name, address.SettingName) : null;
}
