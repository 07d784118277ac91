using Microsoft.Extensions.Logging;

namespace Radio.Transports.Soapy;

/// <summary>
/// A radio that outlives its device: streams are restarted when they stall, and the device is opened again when it comes
/// back. The receiver, the transmitter and <see cref="Retune"/> may each be used from a thread of their own.
/// </summary>
internal sealed class SoapyRadio : IDisposable
{
    private static readonly TimeSpan ReopenInterval = TimeSpan.FromMilliseconds(500);

    // Each stream has a lock, and anything that touches both takes both. A half-duplex radio has one lock for the two.
    private readonly Lock[] turns;
    private readonly SoapyStream?[] streams = new SoapyStream?[2];
    private SoapyDevice? device;
    private RadioSettings wanted;
    private Deadline nextReopening;
    private bool disposed;

    private SoapyRadio(SoapyDevice device, RadioSettings settings, WarningLog log)
    {
        (this.device, wanted, Log) = (device, settings, log);
        Actual = new RadioTuner(device, log).Apply(settings, earlier: null);
        (Driver, Hardware, FullDuplex) = (device.Driver, device.Hardware, device.FullDuplex);
        var first = new Lock();
        turns = [first, FullDuplex ? new Lock() : first];
    }

    public string Driver { get; }

    public string Hardware { get; }

    public bool FullDuplex { get; }

    /// <summary>The settings as the radio reports them.</summary>
    public RadioSettings Actual { get; private set; }

    public RadioCounters Counters { get; } = new();

    /// <summary>How long a receive stream may give nothing before it is restarted. A transmit stream gets five times as long.</summary>
    public TimeSpan StallTime { get; set; } = TimeSpan.FromSeconds(2);

    /// <summary>The time on the radio's own clock, if it has one.</summary>
    public long? TimeNs => Exclusively(() => device?.TimeNs);

    /// <summary>The overall gains that a direction offers just now; null if it has no channel or the device is lost.</summary>
    public SettingRange? GainRange(Direction direction) => Exclusively(() => device?.Channel(direction)?.GainRange);

    internal WarningLog Log { get; }

    /// <summary>Changes whenever the received samples stop following on from the earlier ones.</summary>
    internal int ReceiveEpoch { get; private set; }

    /// <summary>Says whether samples are still going out, which a half-duplex receiver must wait for.</summary>
    internal Func<bool> IsTransmitting { get; set; } = () => false;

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
        Start(Direction.Receive);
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

        Start(Direction.Transmit);
        return new SoapyTransmitter(this);
    }

    /// <summary>Changes the settings. If the radio refuses them, the earlier ones stay in force.</summary>
    public void Retune(RadioSettings settings) =>
        Exclusively(() =>
        {
            if (settings.Device != wanted.Device)
            {
                throw new BadInputException("The device cannot change while it is open.");
            }

            var tuner = new RadioTuner(
                device ?? throw new RunFailedException("The radio is disconnected, so its settings cannot change now."),
                Log
            );
            bool reformatted = (settings.SampleRate, settings.NativeFormat) != (wanted.SampleRate, wanted.NativeFormat);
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

            ReceiveEpoch += settings.Frequency != wanted.Frequency ? 1 : 0;
            return wanted = settings;
        });

    public void Dispose() =>
        Exclusively(() =>
        {
            CloseDevice();
            return disposed = true;
        });

    internal Lock Turn(Direction direction) => turns[(int)direction];

    /// <summary>The running stream, or null while the device is lost. The caller holds the direction's turn.</summary>
    internal SoapyStream? Use(Direction direction)
    {
        ObjectDisposedException.ThrowIf(disposed, this);
        SoapyStream? stream = SetUp(direction);
        if (stream is { IsActive: false })
        {
            if (!FullDuplex)
            {
                TurnAround(direction);
            }

            stream.Activate();
            ReceiveEpoch += direction == Direction.Receive ? 1 : 0;
        }

        return stream;
    }

    internal void Close(Direction direction)
    {
        lock (Turn(direction))
        {
            streams[(int)direction]?.Dispose();
            streams[(int)direction] = null;
        }
    }

    /// <summary>Restarts the stream, or gives the device up if that has not helped. The caller holds no turn.</summary>
    internal void Recover(Direction direction, int failuresInARow, string cause)
    {
        const int MostRestarts = 2;
        if (failuresInARow <= MostRestarts)
        {
            Log.Warn($"restarting the {(direction == Direction.Receive ? "receive" : "transmit")} stream: {cause}.");
            Counters.CountRestart();
            Close(direction);
        }
        else
        {
            Exclusively(() => Lose(cause));
        }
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

    private SoapyStream? SetUp(Direction direction) =>
        device is null || (direction == Direction.Transmit && !wanted.Transmit)
            ? null
            : streams[(int)direction] ??= (
                device.Channel(direction) ?? throw new SoapyException("it has no such channel")
            ).SetupStream(wanted.NativeFormat);

    // On a HackRF one switch serves both directions' amplifiers, so the gain that was set last would hold for both.
    private void TurnAround(Direction direction)
    {
        streams[1 - (int)direction]?.Deactivate();
        if ((direction == Direction.Receive ? Actual.RxGain : Actual.TxGain) is double gain)
        {
            device!.Channel(direction)!.Gain = gain;
        }
    }

    private void Start(Direction direction)
    {
        lock (Turn(direction))
        {
            try
            {
                // The transmit stream starts with its first samples: until then it would only underflow, and deafen a half-duplex radio.
                _ = direction == Direction.Receive && !IsTransmitting() ? Use(direction) : SetUp(direction);
            }
            catch (SoapyException error)
            {
                throw new RunFailedException(
                    $"Cannot start a stream on the radio '{wanted.Device}': {error.Message}.",
                    error
                );
            }
        }
    }

    private void Restore(RadioTuner tuner, RadioSettings refused)
    {
        try
        {
            // What was left to the driver is put back as it was read.
            RadioSettings earlier = Actual with { Bandwidth = wanted.Bandwidth, LoOffset = wanted.LoOffset };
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
