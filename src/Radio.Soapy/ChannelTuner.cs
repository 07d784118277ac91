using Radio.Streaming;
using static Radio.Soapy.RadioChecks;

namespace Radio.Soapy;

/// <summary>Sets one direction's filter, antenna, frequency and gains, once its sample rate is set.</summary>
internal sealed class ChannelTuner(SoapyChannel channel, DriverTraits traits, WarningLog log)
{
    // Synthesisers round by a few hertz; more than this is a radio that went somewhere else.
    private const double TuningToleranceHz = 10e3;

    // An oscillator may have coarse steps, which the digital mixer makes up.
    private const double OffsetTolerance = 0.1;

    private readonly string side = Name(channel.Direction);

    public void Apply(RadioSettings wanted, RadioSettings? earlier)
    {
        bool widthChanged = (wanted.SampleRate, wanted.LoOffset) != (earlier?.SampleRate, earlier?.LoOffset);
        if (widthChanged || wanted.Bandwidth != earlier?.Bandwidth)
        {
            SetBandwidth(wanted);
        }

        if (AntennaOf(wanted) is string antenna && antenna != AntennaOf(earlier))
        {
            channel.Antenna = Choose(antenna, channel.Antennas, $"{side} antenna");
        }

        // A digital mixer counts in samples, so a new rate moves it.
        bool retuned =
            (wanted.Frequency, wanted.LoOffset) != (earlier?.Frequency, earlier?.LoOffset)
            || (widthChanged && wanted.LoOffset is not (null or 0));
        if (retuned)
        {
            SetFrequency(wanted.Frequency ?? channel.Frequency, wanted.LoOffset ?? 0);
            AdviseOnAntenna(wanted);
        }

        // Last, because some radios' gain tables depend on the band.
        if (retuned || earlier is null || GainOf(wanted) != GainOf(earlier))
        {
            SetGains(GainOf(wanted));
        }
    }

    private string? AntennaOf(RadioSettings? settings) =>
        channel.Direction == Direction.Receive ? settings?.RxAntenna : settings?.TxAntenna;

    private RadioGain GainOf(RadioSettings settings) =>
        channel.Direction == Direction.Receive
            ? new(settings.RxGain, settings.RxGainStages)
            : new(settings.TxGain, settings.TxGainStages);

    private void SetBandwidth(RadioSettings wanted)
    {
        SettingRange[] ranges = channel.BandwidthRanges;
        if (wanted.Bandwidth is double bandwidth)
        {
            channel.Bandwidth = Within(bandwidth, ranges, "filter bandwidth", 1e6, "MHz");
        }
        else if (ranges.Length > 0)
        {
            // A driver with a list of filters would round down, and cut into the channel.
            double needed = RateTuner.NeededWidth(wanted);
            channel.Bandwidth = ranges
                .Where(range => range.Maximum >= needed)
                .Select(range => Math.Max(range.Minimum, needed))
                .DefaultIfEmpty(ranges.Max(range => range.Maximum))
                .Min();
        }
    }

    private void SetFrequency(double frequency, double loOffset)
    {
        if (loOffset != 0 && !channel.HasDigitalMixer)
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

        if (loOffset != 0 && Math.Abs(channel.LoOffset / loOffset - 1) > OffsetTolerance)
        {
            throw new BadInputException(
                $"This radio took an LO offset of {Number(channel.LoOffset / 1e6)} MHz instead of {Number(loOffset / 1e6)} MHz."
            );
        }
    }

    // Ports are separate connectors, so the choice stays with whoever plugged the cable in.
    private void AdviseOnAntenna(RadioSettings wanted)
    {
        string? suitable = traits.SuitableAntenna(channel.Direction, channel.Frequency);
        if (suitable is not null && AntennaOf(wanted) is null && channel.Antenna != suitable)
        {
            log.WarnAlways(
                $"the {side} antenna port is {channel.Antenna}, but {suitable} is the one for this band. "
                    + "Name the port that your cable is on."
            );
        }
    }

    private void SetGains(RadioGain gain)
    {
        GainControl gains = channel.Gains;
        (string Name, double Db)[] stages =
        [
            .. RadioGain.Split(gain.Stages ?? "").Select(stage => Checked(gains, stage)),
        ];

        // Stages that are not named follow the overall gain, and a transmitter's is the lowest unless it is given.
        double? overall = gain.Db ?? (channel.Direction == Direction.Transmit ? gains.Range.Minimum : null);
        if (overall is double decibels)
        {
            gains.SetOverall(Within(decibels, [gains.Range], $"{side} gain", 1, "dB"));
            WarnIfFar($"{side} gain", decibels, gains.Overall);
        }

        gains.SetStages(stages);
        foreach ((string name, double asked) in stages)
        {
            WarnIfFar($"{side} gain {name}", asked, gains.Stage(name));
        }
    }

    private (string Name, double Db) Checked(GainControl gains, (string Name, double Db) stage)
    {
        string name = Choose(stage.Name, gains.StageNames, $"{side} gain stage");
        return (name, Within(stage.Db, [gains.StageRange(name)], $"{side} gain {name}", 1, "dB"));
    }

    private void WarnIfFar(string what, double asked, double taken)
    {
        if (Math.Abs(taken - asked) > 1)
        {
            log.Warn($"the {what} is {Number(taken)} dB, the step that the radio has for {Number(asked)} dB.");
        }
    }
}
