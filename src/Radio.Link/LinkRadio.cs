using Microsoft.Extensions.Logging;
using Radio.Soapy;

namespace Radio.Link;

/// <summary>A radio as a link uses it: tuned beside the channel by the digital offset, and held under a transmit gain.</summary>
internal sealed class LinkRadio : IDisposable
{
    private readonly double offset;

    public LinkRadio(RadioSettings settings, double offset, double? maxTxGain, ILogger logger)
    {
        this.offset = offset;
        MaxTxGain = maxTxGain;
        RefusePast(maxTxGain, settings.TxGain);
        Wanted = settings;
        Device = SoapyRadio.Open(Beside(settings), logger);
        try
        {
            CheckTransmitGain(maxTxGain);
        }
        catch (BadInputException)
        {
            Device.Dispose();
            throw;
        }
    }

    public SoapyRadio Device { get; }

    /// <summary>The settings asked for. Their frequency is the channel's.</summary>
    public RadioSettings Wanted { get; private set; }

    public double? MaxTxGain { get; }

    /// <summary>The channel's centre, from what the radio reports.</summary>
    public double? Frequency => Device.Actual.Frequency + offset;

    /// <summary>Changes the settings. If they are refused, the earlier ones stay in force.</summary>
    /// <param name="settings">The new settings.</param>
    /// <param name="limit">A limit on the transmit gain for this change, no higher than <see cref="MaxTxGain"/>.</param>
    public void Retune(RadioSettings settings, double? limit = null)
    {
        limit ??= MaxTxGain;
        RefusePast(limit, settings.TxGain);
        Device.Retune(Beside(settings));
        try
        {
            CheckTransmitGain(limit);
        }
        catch (BadInputException)
        {
            Device.Retune(Beside(Wanted));
            throw;
        }

        Wanted = settings;
    }

    /// <summary>The wanted settings, with a receive gain that was left to the driver as it is now.</summary>
    public RadioSettings WithGainsPinned() => Wanted.WithRxGain(Wanted.GivenRxGain ?? new(Device.Actual.RxGain));

    /// <summary>Notes that transmission is off, which holds even if the radio cannot be told just now.</summary>
    public void SwitchOff() => Wanted = Wanted with { Transmit = false };

    public void Dispose() => Device.Dispose();

    private RadioSettings Beside(RadioSettings settings) => settings with { Frequency = settings.Frequency - offset };

    // Only the radio knows what its stages add up to.
    private void CheckTransmitGain(double? limit) =>
        RefusePast(limit, Device.Actual.Transmit ? Device.Actual.TxGain : null);

    private static void RefusePast(double? limit, double? gain)
    {
        if (gain > limit + 1e-6)
        {
            throw new BadInputException(
                $"A transmit gain of {gain} dB is past the limit of {limit} dB. --max-tx-gain sets it."
            );
        }
    }
}
