using Radio.Streaming;
using static Radio.Soapy.RadioChecks;

namespace Radio.Soapy;

/// <summary>Sets the sample rate first and judges by the read-back, as a range may follow a clock that follows the rate.</summary>
internal sealed class RateTuner(SoapyDevice device, SoapyChannel[] channels, RadioSettings wanted)
{
    private double Rate => wanted.SampleRate;

    // A user who sets the master clock keeps it.
    private double? FastestClock =>
        device.Arguments["master_clock_rate"] is null ? device.Traits.FastestMasterClock : null;

    /// <summary>The span around the oscillator that the channel needs, which is wider if the channel is offset.</summary>
    public static double NeededWidth(RadioSettings settings) =>
        settings.SampleRate + 2 * Math.Abs(settings.LoOffset ?? 0);

    /// <summary>Sets <paramref name="changed"/>, and then checks all channels, as one clock may serve them all.</summary>
    public void Apply(SoapyChannel[] changed)
    {
        Set(changed);
        if (FastestClock is double fastest && (FirstAstray() is not null || device.MasterClock < NeededWidth(wanted)))
        {
            device.MasterClock = ClockFor(fastest);
            Set(channels);
        }

        foreach (SoapyChannel channel in channels)
        {
            // Some drivers read back whatever they were told.
            if (!SampleRates.Differ(channel.SampleRate, Rate))
            {
                RefuseIfOutOfRange(channel);
            }
        }

        if (FirstAstray() is SoapyChannel astray)
        {
            string advice =
                astray.SampleRate > Rate
                    ? $"--sample-rate {Number(astray.SampleRate / 1e6)}M may oversample to it"
                    : $"--sample-rate {Number(astray.SampleRate / 1e6)}M may oversample to it, if the signal is no wider";
            throw new BadInputException(
                $"This radio cannot run at {SampleRates.Text(Rate)}. "
                    + $"The nearest sample rate it offers is {SampleRates.Text(astray.SampleRate)}: {advice}."
            );
        }
    }

    private SoapyChannel? FirstAstray() =>
        Array.Find(channels, channel => SampleRates.Differ(channel.SampleRate, Rate));

    private void Set(SoapyChannel[] chosen)
    {
        foreach (SoapyChannel channel in chosen)
        {
            try
            {
                channel.SampleRate = Rate;
            }
            catch (SoapyException)
            {
                RefuseIfOutOfRange(channel);
                throw;
            }
        }
    }

    // A range of single rates may end a rounding error short of the one that was set.
    private void RefuseIfOutOfRange(SoapyChannel channel)
    {
        SettingRange[] ranges = channel.SampleRateRanges;
        if (ranges.All(range => SampleRates.Differ(range.Minimum, Rate) && SampleRates.Differ(range.Maximum, Rate)))
        {
            Within(Rate, ranges, "sample rate", 1e6, "MS/s");
        }
    }

    private double ClockFor(double fastest)
    {
        double clock = Math.Ceiling(NeededWidth(wanted) / Rate) * Rate;
        double widestOffset = (Math.Floor(fastest / Rate) - 1) * Rate / 2;
        return clock <= fastest
            ? clock
            : throw new BadInputException(
                $"At {SampleRates.Text(Rate)} this radio's digital mixer reaches an LO offset of {Number(widestOffset / 1e6)} MHz at most."
            );
    }
}
