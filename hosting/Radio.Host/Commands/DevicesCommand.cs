using System.CommandLine;
using Radio.Host.Cli;
using Radio.Soapy;
using Radio.Streaming;

namespace Radio.Host.Commands;

internal sealed class DevicesCommand : RadioCommand
{
    private readonly Option<string> device = new("--device")
    {
        Description = "Open this radio and show what it offers, like driver=uhd,serial=123.",
    };

    public DevicesCommand()
        : base("devices", "List the radios that SoapySDR finds, or show what one of them offers.") =>
        Options.Add(device);

    public override Task RunAsync(ParseResult arguments, Terminal terminal, CancellationToken stop) =>
        Task.Run(
                () =>
                {
                    if (arguments.GetValue(device) is string chosen)
                    {
                        Describe(chosen, terminal);
                    }
                    else
                    {
                        List(terminal);
                    }
                },
                stop
            )
            .WaitAsync(stop);

    private static void List(Terminal terminal)
    {
        var logger = new TerminalLogger(terminal);
        string[] drivers = DeviceSurvey.Drivers(logger);
        var rows = new List<string[]>();
        foreach (string driver in drivers)
        {
            try
            {
                foreach (Dictionary<string, string> found in DeviceSurvey.Find($"driver={driver}", logger))
                {
                    string label = found.GetValueOrDefault("label", driver);
                    string selector = string.Join(
                        ',',
                        found
                            .Where(pair => pair.Key is "serial" or "uri" or "addr")
                            .Select(pair => $"{pair.Key}={pair.Value}")
                            .Prepend($"driver={driver}")
                    );
                    terminal.WriteJson(
                        new
                        {
                            Device = selector,
                            Label = label,
                            Arguments = found,
                        }
                    );
                    rows.Add([selector, label]);
                }
            }
            catch (RunFailedException error)
            {
                terminal.Warn(error.Message);
            }
        }

        if (rows.Count > 0)
        {
            terminal.WriteTable(["--device", "Radio"], rows);
        }
        else
        {
            terminal.Note(
                drivers.Length > 0
                    ? $"No radio was found by these drivers: {string.Join(", ", drivers)}."
                    : "SoapySDR has no drivers. On Debian or Ubuntu, install soapysdr0.8-module-NAME for your radio."
            );
        }
    }

    private static void Describe(string arguments, Terminal terminal)
    {
        using SoapyDevice radio = DeviceSurvey.Open(arguments, new TerminalLogger(terminal));
        try
        {
            ChannelFacts? receive = ChannelFacts.Of(radio, Direction.Receive);
            ChannelFacts? transmit = ChannelFacts.Of(radio, Direction.Transmit);
            bool hasClock = radio.TimeNs is not null;
            terminal.WriteJson(
                new
                {
                    Device = arguments,
                    radio.Driver,
                    radio.Hardware,
                    radio.Serial,
                    radio.FullDuplex,
                    Timestamps = hasClock,
                    radio.ClockSources,
                    Receive = receive,
                    Transmit = transmit,
                }
            );
            terminal.WriteLine(
                Terminal.OneLine(
                    $"{radio.Hardware} ({radio.Driver}): {(radio.FullDuplex ? "full" : "half")} duplex, "
                        + $"{(hasClock ? "with" : "no")} timestamps"
                )
            );
            terminal.WriteLine(
                Terminal.OneLine(
                    $"Clock sources: {(radio.ClockSources.Length > 0 ? string.Join(", ", radio.ClockSources) : "no choice")}"
                )
            );
            if (radio.Serial is string serial)
            {
                terminal.WriteLine(Terminal.OneLine($"Serial number: {serial}"));
            }

            (string Name, Func<ChannelFacts, string> Text)[] rows =
            [
                ("Channels", facts => string.Join(", ", Enumerable.Range(0, facts.Channels))),
                ("Frequency", facts => RadioChecks.Describe(facts.FrequencyHz, 1e6, "MHz")),
                ("Sample rate", facts => RadioChecks.Describe(facts.SampleRate, 1e6, "MS/s")),
                ("Filter bandwidth", facts => RadioChecks.Describe(facts.BandwidthHz, 1e6, "MHz")),
                ("Gain", facts => RadioChecks.Describe([facts.GainDb], 1, "dB")),
                ("Gain stages", facts => string.Join(", ", facts.GainStages)),
                ("Antennas", facts => string.Join(", ", facts.Antennas)),
                ("LO offset", facts => facts.LoOffset ? "yes" : "no"),
                ("Native format", facts => $"{facts.NativeFormat}, full scale {facts.FullScale}"),
                ("Stream arguments", facts => string.Join(", ", facts.StreamArgs)),
            ];
            terminal.WriteTable(
                ["", "Receive", "Transmit"],
                rows.Select(row =>
                    new[]
                    {
                        row.Name,
                        receive is null ? "-" : row.Text(receive),
                        transmit is null ? "-" : row.Text(transmit),
                    }
                )
            );
        }
        catch (SoapyException error)
        {
            throw new RunFailedException($"Cannot query the radio '{arguments}': {error.Message}.", error);
        }
    }

    private sealed record StageFacts(string Name, SettingRange GainDb)
    {
        public override string ToString()
        {
            string steps = GainDb.Step > 0 ? $" by {RadioChecks.Number(GainDb.Step)}" : "";
            return $"{Name} {RadioChecks.Describe([GainDb], 1, "dB")}{steps}";
        }
    }

    private sealed record ChannelFacts(
        int Channels,
        SettingRange[] FrequencyHz,
        SettingRange[] SampleRate,
        SettingRange[] BandwidthHz,
        SettingRange GainDb,
        StageFacts[] GainStages,
        string[] Antennas,
        bool LoOffset,
        string NativeFormat,
        double FullScale,
        string[] StreamArgs
    )
    {
        public static ChannelFacts? Of(SoapyDevice radio, Direction direction) =>
            radio.Channel(direction) is not SoapyChannel channel
                ? null
                : new(
                    radio.ChannelCount(direction),
                    channel.FrequencyRanges,
                    UsableRates(radio, channel),
                    channel.BandwidthRanges,
                    channel.Gains.Range,
                    [.. channel.GainStages.Select(name => new StageFacts(name, channel.Gains.StageRange(name)))],
                    channel.Antennas,
                    channel.HasDigitalMixer,
                    channel.NativeFormat.Name,
                    channel.NativeFormat.FullScale,
                    channel.StreamArgumentKeys
                );

        // A driver lists the rates of its present master clock, whether or not its link carries them.
        private static SettingRange[] UsableRates(SoapyDevice radio, SoapyChannel channel)
        {
            SettingRange[] listed = channel.SampleRateRanges;
            if (radio.Traits.FastestMasterClock is double fastest && listed.Length > 0)
            {
                return [new(listed.Min(range => range.Minimum), fastest, 0)];
            }

            double highest = radio.Traits.HighestRate(radio.StreamArguments(null))?.Rate ?? double.PositiveInfinity;
            return
            [
                .. listed
                    .Where(range => range.Minimum <= highest)
                    .Select(range => range with { Maximum = Math.Min(range.Maximum, highest) }),
            ];
        }
    }
}
