namespace Radio.Soapy;

// What the receiver and the transmitter use: the streams, their turns, and the radio's clock.
internal sealed partial class SoapyRadio
{
    internal TimeSpan TransmitStallTime => 5 * StallTime;

    /// <summary>The most samples that the driver queues, if that is known. The caller holds the transmit turn.</summary>
    internal long? TransmitQueueLength =>
        Traits.TransmitQueue(device!.Arguments, device.StreamArguments(wanted.StreamArgs));

    /// <summary>The radio's time, if bursts can be timed by it just now. The caller holds the transmit turn.</summary>
    internal long? BurstClockNs =>
        Traits.Clock switch
        {
            ClockUse.Always => device?.TimeNs,
            ClockUse.WhileReceiving when streams[(int)Direction.Receive] is { IsActive: true } => device?.TimeNs,
            _ => null,
        };

    /// <summary>Changes whenever the received samples stop following on from the earlier ones.</summary>
    internal int ReceiveEpoch { get; private set; }

    /// <summary>Whether samples are still going out, which a half-duplex receiver must wait for.</summary>
    internal bool IsTransmitting => transmitter is { IsBusy: true };

    /// <summary>How long a call to the driver may wait, if the caller would like it to wait <paramref name="wait"/>.</summary>
    internal TimeSpan Patience(TimeSpan wait) => Traits.TimeoutsLoseSamples ? StallTime : wait;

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
                streams[1 - (int)direction]?.Deactivate();
            }

            stream.Activate();
            if (!FullDuplex)
            {
                RestoreGains(direction);
            }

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
            Log.Warn($"restarting the {RadioChecks.Name(direction)} stream: {cause}.");
            Counters.CountRestart();
            Close(direction);
        }
        else
        {
            Exclusively(() => Lose(cause));
        }
    }

    private SoapyStream? SetUp(Direction direction) =>
        device is null || (direction == Direction.Transmit && !wanted.Transmit)
            ? null
            : streams[(int)direction] ??= (
                device.Channel(direction, wanted.Channel) ?? throw new SoapyException("it has no such channel")
            ).SetupStream(wanted.NativeFormat, wanted.StreamArgs);

    // A HackRF switches its amplifier off whenever it stops, and its driver sets it only for the direction that is running.
    private void RestoreGains(Direction direction)
    {
        string? stages = direction == Direction.Receive ? Actual.RxGainStages : Actual.TxGainStages;
        device!.Channel(direction, wanted.Channel)!.Gains.SetStages(RadioGain.Split(stages ?? ""));
    }

    private SoapyStream? Start(Direction direction)
    {
        lock (Turn(direction))
        {
            try
            {
                // The transmit stream starts with its first samples: until then it would only underflow, and deafen a half-duplex radio.
                return direction == Direction.Receive && !IsTransmitting ? Use(direction) : SetUp(direction);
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
}
