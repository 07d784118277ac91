using Microsoft.Extensions.Logging;
using Radio.Streaming;

namespace Radio.Soapy;

/// <summary>
/// A radio that outlives its device: streams are restarted when they stall, and the device is opened again when it comes
/// back. The receiver, the transmitter and <see cref="Retune"/> may each be used from a thread of their own.
/// </summary>
internal sealed partial class SoapyRadio : IDisposable
{
    private static readonly TimeSpan ReopenInterval = TimeSpan.FromMilliseconds(500);

    // Each stream has a lock, and anything that touches both takes both. A half-duplex radio has one lock for the two.
    private readonly Lock[] turns;
    private readonly SoapyStream?[] streams = new SoapyStream?[2];
    private SoapyDevice? device;
    private RadioSettings wanted;
    private volatile SoapyTransmitter? transmitter;
    private Deadline nextReopening;
    private bool disposed;

    private SoapyRadio(SoapyDevice device, RadioSettings settings, WarningLog log)
    {
        (this.device, wanted, Log) = (device, settings, log);
        Actual = new RadioTuner(device, log).Apply(settings, earlier: null);
        (Driver, Hardware, FullDuplex) = (device.Driver, device.Hardware, device.FullDuplex);
        (Serial, Traits) = (device.Serial, device.Traits);
        var first = new Lock();
        turns = [first, FullDuplex ? new Lock() : first];
    }

    public string Driver { get; }

    public string Hardware { get; }

    /// <summary>Null if the driver does not tell it.</summary>
    public string? Serial { get; }

    public bool FullDuplex { get; }

    /// <summary>The settings as the radio reports them.</summary>
    public RadioSettings Actual { get; private set; }

    public RadioCounters Counters { get; } = new();

    /// <summary>How long a receive stream may give nothing before it is restarted. A transmit stream gets five times as long.</summary>
    public TimeSpan StallTime { get; set; } = TimeSpan.FromSeconds(2);

    /// <summary>The time on the radio's own clock, if it has one.</summary>
    public long? TimeNs => Exclusively(() => device?.TimeNs);

    /// <summary>The overall gains that work in a direction just now; null if it has no channel or the device is lost.</summary>
    public SettingRange? GainRange(Direction direction) =>
        Exclusively(() => device?.Channel(direction, wanted.Channel)?.Gains.Range);

    internal WarningLog Log { get; }

    internal DriverTraits Traits { get; }

    public static SoapyRadio Open(RadioSettings settings, ILogger logger)
    {
        SoapyDevice device = DeviceSurvey.Open(settings.Device, logger);
        try
        {
            return new SoapyRadio(device, settings, new WarningLog(logger, "radio"));
        }
        catch (Exception error)
        {
            device.Dispose();
            throw error is SoapyException
                ? new RunFailedException($"Cannot set up the radio '{settings.Device}': {error.Message}.", error)
                : error;
        }
    }

    /// <summary>The stream starts at once. Dispose it before the radio.</summary>
    public ISampleSource OpenReceiver()
    {
        _ = Start(Direction.Receive);
        return new SoapyReceiver(this);
    }

    public SoapyTransmitter OpenTransmitter()
    {
        if (!wanted.Transmit)
        {
            throw new BadInputException(
                "Transmission is off. Nothing is radiated until you give --frequency and --transmit."
            );
        }

        transmitter?.Dispose();
        int mtu = Start(Direction.Transmit)?.Mtu ?? 0;
        return transmitter = new SoapyTransmitter(this, Traits.WholeBuffer(mtu));
    }

    /// <summary>
    /// Changes the settings. If the radio refuses them, the earlier ones stay in force. Samples that are still queued go out
    /// with the new gain and frequency, so flush first if that matters. A new rate, format or channel drops them.
    /// </summary>
    public void Retune(RadioSettings settings)
    {
        if (settings.Device != wanted.Device)
        {
            throw new BadInputException("The device cannot change while it is open.");
        }

        bool reformatted = StreamShape(settings) != StreamShape(wanted);
        if (reformatted || !settings.Transmit)
        {
            transmitter?.Silence();
        }

        Exclusively(() => wanted = Change(settings, reformatted));
        if (!settings.Transmit)
        {
            // What was written meanwhile must not wait for the next time that transmission is on.
            transmitter?.Silence();
        }
    }

    public void Dispose()
    {
        transmitter?.Dispose();
        Exclusively(() =>
        {
            CloseDevice();
            return disposed = true;
        });
    }

    /// <summary>Tries now and then to open a lost device. The caller holds no turn.</summary>
    internal bool TryReopen() =>
        Exclusively(() =>
        {
            if (device is null && !disposed && nextReopening.HasPassed)
            {
                try
                {
                    device = SoapyDevice.Make(wanted.Device);
                    Actual = new RadioTuner(device, Log).Apply(wanted, earlier: null);
                    Counters.Reconnections++;
                    Counters.Connected = true;
                    Log.Inform("the device is back.");
                }
                catch (Exception error) when (error is SoapyException or BadInputException)
                {
                    CloseDevice();
                    Log.Warn($"still waiting for the device: {error.Message.TrimEnd('.')}.");
                }
            }

            return device is not null;
        });

    // What the streams were set up for. On some radios an LO offset changes the master clock.
    private (double, bool, int, string, double?) StreamShape(RadioSettings settings) =>
        (
            settings.SampleRate,
            settings.NativeFormat || Traits.NeedsNativeFormat,
            settings.Channel,
            DriverArguments.ForStream(Traits.StreamArguments, settings.StreamArgs).ToString(),
            Traits.FastestMasterClock is null ? null : settings.LoOffset
        );

    private RadioSettings Change(RadioSettings settings, bool reformatted)
    {
        var tuner = new RadioTuner(
            device ?? throw new RunFailedException("The radio is disconnected, so its settings cannot change now."),
            Log
        );
        if (reformatted)
        {
            Close(Direction.Receive);
        }

        if (reformatted || !settings.Transmit)
        {
            Close(Direction.Transmit);
        }

        try
        {
            Actual = tuner.Apply(settings, wanted);
        }
        catch (Exception error) when (error is BadInputException or SoapyException)
        {
            Restore(tuner, settings);
            throw error is SoapyException
                ? new RunFailedException($"Cannot retune the radio: {error.Message}.", error)
                : error;
        }

        bool clockWasReset = Traits.RateResetsClock && settings.Transmit && !wanted.Transmit;
        ReceiveEpoch += settings.Frequency != wanted.Frequency || clockWasReset ? 1 : 0;
        return settings;
    }

    private void Restore(RadioTuner tuner, RadioSettings refused)
    {
        try
        {
            // What was left to the driver is put back as it was read.
            RadioSettings earlier = wanted with
            {
                Frequency = Actual.Frequency,
                RxGain = Actual.RxGain,
                RxGainStages = Actual.RxGainStages,
                RxAntenna = Actual.RxAntenna,
                TxAntenna = Actual.TxAntenna,
                ClockSource = Actual.ClockSource,
            };
            tuner.Apply(earlier, refused);
        }
        catch (Exception error) when (error is BadInputException or SoapyException)
        {
            Lose(error.Message);
        }
    }

    private bool Lose(string cause)
    {
        if (device is not null)
        {
            Log.Warn($"lost the device: {cause}. Check its cable and power; it is opened again when it returns.");
            CloseDevice();
        }

        return Counters.Connected = false;
    }

    private void CloseDevice()
    {
        Close(Direction.Transmit);
        Close(Direction.Receive);
        device?.Dispose();
        device = null;
        nextReopening = new Deadline(ReopenInterval);
    }

    private T Exclusively<T>(Func<T> work)
    {
        lock (turns[0])
        {
            lock (turns[1])
            {
                return work();
            }
        }
    }
}
