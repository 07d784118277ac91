using System.Globalization;
using Radio.Input;

namespace Radio.Transports.Soapy;

/// <summary>Checks settings against what a device offers, applies them, and reads them back.</summary>
internal sealed class RadioTuner(SoapyDevice device, WarningLog log)
{
    // Synthesisers round by a few hertz; more than this is a radio that went somewhere else.
    private const double TuningToleranceHz = 10e3;

    /// <summary>Describes ranges to a user: "70 to 6000 MHz".</summary>
    public static string Describe(IReadOnlyCollection<SettingRange> ranges, double unit, string unitName)
    {
        const int MostListed = 12;
        IEnumerable<SettingRange> shown =
            ranges.Count <= MostListed
                ? ranges
                : [new(ranges.Min(range => range.Minimum), ranges.Max(range => range.Maximum), 0)];
        return ranges.Count == 0 ? "unknown" : $"{string.Join(", ", shown.Select(Text))} {unitName}";

        string Text(SettingRange range) =>
            range.Minimum == range.Maximum
                ? Number(range.Minimum / unit)
                : $"{Number(range.Minimum / unit)} to {Number(range.Maximum / unit)}";
    }

    /// <summary>Sets only what differs from <paramref name="earlier"/>, as setting a rate or clock again disturbs a running stream.</summary>
    public RadioSettings Apply(RadioSettings wanted, RadioSettings? earlier)
    {
        if (wanted.Transmit && wanted.Frequency is null)
        {
            throw new BadInputException(
                "Transmitting needs a frequency. Give --frequency, one that you are allowed to use."
            );
        }

        if (wanted.ClockSource is string clock && clock != earlier?.ClockSource)
        {
            device.ClockSource = Choose(clock, device.ClockSources, "clock source");
        }

        SoapyChannel? receive = device.Channel(Direction.Receive);
        SoapyChannel? transmit = wanted.Transmit
            ? device.Channel(Direction.Transmit) ?? throw new BadInputException("This radio cannot transmit.")
            : null;
        SoapyChannel either = receive ?? transmit ?? throw new BadInputException("This radio cannot receive.");
        if (receive is not null)
        {
            // The noise floor must stay put, within a frame and across an experiment's sweep.
            receive.SwitchAutomaticGainOff();
            Apply(receive, wanted, earlier, settings => (settings.RxGain, settings.RxAntenna));
        }

        if (transmit is not null)
        {
            Apply(transmit, wanted, earlier is { Transmit: true } ? earlier : null, settings =>
                (settings.TxGain ?? transmit.GainRange.Minimum, settings.TxAntenna)
            );
        }

        return wanted with
        {
            Frequency = either.Frequency,
            SampleRate = either.SampleRate,
            Bandwidth = either.Bandwidth is > 0 and var bandwidth ? bandwidth : null,
            LoOffset = wanted.LoOffset is not (null or 0) ? either.LoOffset : wanted.LoOffset,
            RxGain = receive?.Gain,
            RxAntenna = NullIfEmpty(receive?.Antenna),
            TxGain = transmit?.Gain ?? wanted.TxGain,
            TxAntenna = NullIfEmpty(transmit?.Antenna) ?? wanted.TxAntenna,
            ClockSource = NullIfEmpty(device.ClockSource),
        };
    }

    private static string? NullIfEmpty(string? text) => text is "" ? null : text;

    private static string Number(double value) => value.ToString("0.######", CultureInfo.InvariantCulture);

    private static string Choose(string typed, string[] offered, string what) =>
        Array.Find(offered, name => KnownNames.Same(name, typed))
        ?? throw new BadInputException(
            $"This radio has no {what} '{typed}'. It offers: {(offered.Length > 0 ? string.Join(", ", offered) : "no choice")}."
        );

    private static double Within(double value, SettingRange[] ranges, string what, double unit, string unitName) =>
        ranges.Length == 0
        || (value >= ranges.Min(range => range.Minimum) && value <= ranges.Max(range => range.Maximum))
            ? value
            : throw new BadInputException(
                $"A {what} of {Number(value / unit)} {unitName} is outside this radio's range of {Describe(ranges, unit, unitName)}."
            );

    private static void SetSampleRate(SoapyChannel channel, double rate)
    {
        channel.SampleRate = Within(rate, channel.SampleRateRanges, "sample rate", 1e6, "MS/s");
        if (SampleRates.Differ(channel.SampleRate, rate))
        {
            throw new BadInputException(
                $"This radio cannot run at {SampleRates.Text(rate)}. The nearest sample rate it offers is {SampleRates.Text(channel.SampleRate)}."
            );
        }
    }

    private static void SetFrequency(SoapyChannel channel, double frequency, double? loOffset)
    {
        if (loOffset is not (null or 0) && !channel.HasDigitalMixer)
        {
            throw new BadInputException("This radio has no digital mixer, so it cannot use an LO offset.");
        }

        channel.Tune(Within(frequency, channel.FrequencyRanges, "frequency", 1e6, "MHz"), loOffset);
        if (Math.Abs(channel.Frequency - frequency) > TuningToleranceHz)
        {
            throw new BadInputException(
                $"This radio tuned to {Number(channel.Frequency / 1e6)} MHz instead of {Number(frequency / 1e6)} MHz."
            );
        }
    }

    private void Apply(
        SoapyChannel channel,
        RadioSettings wanted,
        RadioSettings? earlier,
        Func<RadioSettings, (double? Gain, string? Antenna)> side
    )
    {
        string name = channel.Direction == Direction.Receive ? "receive" : "transmit";
        (double? gain, string? antenna) = side(wanted);
        (double? earlierGain, string? earlierAntenna) = earlier is null ? default : side(earlier);
        if (wanted.SampleRate != earlier?.SampleRate)
        {
            SetSampleRate(channel, wanted.SampleRate);
        }

        if (
            (wanted.Bandwidth, wanted.SampleRate, wanted.LoOffset)
            != (earlier?.Bandwidth, earlier?.SampleRate, earlier?.LoOffset)
        )
        {
            SetBandwidth(channel, wanted);
        }

        if (antenna is not null && antenna != earlierAntenna)
        {
            channel.Antenna = Choose(antenna, channel.Antennas, $"{name} antenna");
        }

        bool retuned = (wanted.Frequency, wanted.LoOffset) != (earlier?.Frequency, earlier?.LoOffset);
        if (retuned)
        {
            SetFrequency(channel, wanted.Frequency ?? channel.Frequency, wanted.LoOffset);
        }

        // Last, because some radios' gain tables depend on the band.
        if (gain is double decibels && (retuned || gain != earlierGain))
        {
            channel.Gain = Within(decibels, [channel.GainRange], $"{name} gain", 1, "dB");
            if (Math.Abs(channel.Gain - decibels) > 1)
            {
                log.WarnAlways(
                    $"the {name} gain is {Number(channel.Gain)} dB, the nearest step to {Number(decibels)} dB."
                );
            }
        }
    }

    private static void SetBandwidth(SoapyChannel channel, RadioSettings wanted)
    {
        SettingRange[] ranges = channel.BandwidthRanges;
        if (wanted.Bandwidth is double bandwidth)
        {
            channel.Bandwidth = Within(bandwidth, ranges, "filter bandwidth", 1e6, "MHz");
        }
        else if (ranges.Length > 0)
        {
            // The filter is centred on the local oscillator, so an offset channel needs a wider one.
            double needed = wanted.SampleRate + 2 * Math.Abs(wanted.LoOffset ?? 0);
            channel.Bandwidth = Math.Clamp(
                needed,
                ranges.Min(range => range.Minimum),
                ranges.Max(range => range.Maximum)
            );
        }
    }
}
