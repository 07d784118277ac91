using Radio.Channels;
using Radio.Link;
using Radio.Results;
using Radio.Settings;
using Radio.Simulation;

namespace Radio.Host.Daemon;

/// <summary>The channel that stands in when there is no radio and no IQ address.</summary>
internal sealed record DemoSettings(string Description, ChannelSettings Channel, double SnrDb);

/// <summary>Every setting, checked and with its default filled in, before anything is opened.</summary>
internal sealed record DaemonSettings(LinkSettings Link, DemoSettings? Demo, HttpSettings? Http, string ResultsFolder)
{
    private const string DemoChannel = "hiperlan2-a,cfo=20k";
    private const string MovingDemoChannel = DemoChannel + ",doppler=0.2";
    private const double DemoSnrDb = 32;

    // No radio tunes this low, so the unit was probably left out.
    private const double LowestLikelyFrequency = 100e3;

    public required IConfiguration Configuration { get; init; }

    /// <summary>Null leaves the level to the log's own section.</summary>
    public string? LogLevel { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>A later source overrides an earlier one.</summary>
    public static DaemonSettings From(params DaemonSource[] sources)
    {
        IConfigurationRoot configuration = SettingsBinder.Layer(sources);
        DaemonOptions options = configuration.Read(new DaemonOptionsValidator());
        List<string> warnings = [.. sources.SelectMany(source => source.Warnings)];
        if (options.Frequency < LowestLikelyFrequency)
        {
            warnings.Add(
                $"{options.NameOf(nameof(options.Frequency))} is only {options.Frequency} Hz. Write 2.412G or 2412M."
            );
        }

        return new(
            DaemonLink.From(options),
            DemoOf(options),
            HttpSettings.From(options),
            options.Results ?? OutputFiles.UsualParent
        )
        {
            Configuration = configuration,
            LogLevel = options.LogLevel,
            Warnings = warnings,
        };
    }

    private static DemoSettings? DemoOf(DaemonOptions options)
    {
        string channel = options.Channel ?? (options.ParseAuto() is null ? DemoChannel : MovingDemoChannel);
        return options.IsDemo
            ? new(
                channel,
                options.Named(nameof(options.Channel), () => ChannelSettings.Parse(channel, ChannelFiles.Read)),
                options.Snr ?? DemoSnrDb
            )
            : null;
    }
}
