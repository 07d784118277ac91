using Radio.Streaming;
using static Radio.Soapy.RadioChecks;

namespace Radio.Soapy;

/// <summary>Applies settings to a device, refuses those that it does not take, and reads back what it took.</summary>
internal sealed class RadioTuner(SoapyDevice device, WarningLog log)
{
    /// <summary>Sets only what differs from <paramref name="earlier"/>: setting a rate or clock again disturbs a stream.</summary>
    public RadioSettings Apply(RadioSettings wanted, RadioSettings? earlier)
    {
        if (wanted.Transmit && wanted.Frequency is null)
        {
            throw new BadInputException(
                "Transmitting needs a frequency. Give --frequency, one that you are allowed to use."
            );
        }

        SoapyChannel? receive = device.Channel(Direction.Receive, wanted.Channel);
        SoapyChannel? transmit = wanted.Transmit
            ? device.Channel(Direction.Transmit, wanted.Channel)
                ?? throw new BadInputException("This radio cannot transmit.")
            : null;
        SoapyChannel either = receive ?? transmit ?? throw new BadInputException("This radio cannot receive.");
        SoapyChannel[] channels = [.. new[] { receive, transmit }.OfType<SoapyChannel>()];
        DriverArguments stream = CheckStream(wanted, earlier, channels);
        if (wanted.ClockSource is string clock && clock != earlier?.ClockSource)
        {
            device.ClockSource = Choose(clock, device.ClockSources, "clock source");
        }

        if (receive is not null && EarlierOf(receive) is null)
        {
            // The noise floor must stay put, within a frame and across an experiment's sweep.
            receive.SwitchAutomaticGainOff();
        }

        // Filters and mixers are set relative to the clock, so rates come first.
        SoapyChannel[] newRate = Array.FindAll(channels, channel =>
            wanted.SampleRate != EarlierOf(channel)?.SampleRate
        );
        if (newRate.Length > 0 || wanted.LoOffset != earlier?.LoOffset)
        {
            new RateTuner(device, channels, wanted).Apply(newRate);
        }

        foreach (SoapyChannel channel in channels)
        {
            new ChannelTuner(channel, device.Traits, log).Apply(wanted, EarlierOf(channel));
        }

        return wanted with
        {
            Frequency = NullIfZero(either.Frequency),
            SampleRate = either.SampleRate,
            Bandwidth = NullIfZero(either.Bandwidth),
            LoOffset = wanted.LoOffset is not (null or 0) ? either.LoOffset : wanted.LoOffset,
            RxGain = Tidy(receive?.Gains.Overall),
            RxGainStages = StagesOf(receive),
            RxAntenna = NullIfEmpty(receive?.Antenna),
            TxGain = Tidy(transmit?.Gains.Overall) ?? wanted.TxGain,
            TxGainStages = transmit is null ? wanted.TxGainStages : StagesOf(transmit),
            TxAntenna = NullIfEmpty(transmit?.Antenna) ?? wanted.TxAntenna,
            ClockSource = NullIfEmpty(device.ClockSource),
            StreamArgs = NullIfEmpty(stream.ToString()),
            AddedDeviceArgs = NullIfEmpty(device.AddedArguments),
            NativeFormat = wanted.NativeFormat || device.Traits.NeedsNativeFormat,
        };

        RadioSettings? EarlierOf(SoapyChannel channel) =>
            earlier?.Channel == wanted.Channel && (channel.Direction == Direction.Receive || earlier.Transmit)
                ? earlier
                : null;
    }

    private static string? NullIfEmpty(string? text) => text is "" ? null : text;

    private static double? NullIfZero(double value) => value > 0 ? value : null;

    // Drops what single precision and sums of steps leave behind.
    private static double? Tidy(double? decibels) => decibels is double value ? Math.Round(value, 3) + 0.0 : null;

    private static string? StagesOf(SoapyChannel? channel) =>
        NullIfEmpty(RadioGain.Join(channel?.Gains.Stages.Select(stage => (stage.Name, Tidy(stage.Db) ?? 0)) ?? []));

    private DriverArguments CheckStream(RadioSettings wanted, RadioSettings? earlier, SoapyChannel[] channels)
    {
        DriverArguments stream = device.StreamArguments(wanted.StreamArgs);

        // Working out the queue refuses sizes that the driver could not allocate.
        _ = device.Traits.TransmitQueue(device.Arguments, stream);
        if (device.Traits.HighestRate(stream) is RateLimit limit && wanted.SampleRate > limit.Rate)
        {
            throw new BadInputException(
                $"This radio cannot sustain {SampleRates.Text(wanted.SampleRate)}, but {SampleRates.Text(limit.Rate)} at most: "
                    + $"{limit.Reason}. A lower --sample-rate sends the same frames in a narrower channel."
            );
        }

        // Drivers pass over what they do not know, but they also take more than they list.
        if (wanted.StreamArgs is string typed && typed != earlier?.StreamArgs)
        {
            string[] listed = [.. channels.SelectMany(channel => channel.StreamArgumentKeys).Distinct()];
            foreach (string key in DriverArguments.Parse(typed).Keys.Except(listed))
            {
                string choices = listed.Length > 0 ? string.Join(", ", listed) : "none";
                log.WarnAlways($"the driver may ignore the stream argument '{key}'. It lists: {choices}.");
            }
        }

        return stream;
    }
}
