using Radio.Streaming;

namespace Radio.Link;

// Closing: both directions wind down at once, each passing on as much as its peer will take in the time allowed.
internal sealed partial class Transceiver
{
    private static readonly TimeSpan Moment = TimeSpan.FromMilliseconds(200);

    // After the time for flushing has run out, this much is left for closing sockets and the radio.
    private static readonly TimeSpan ClosingTime = TimeSpan.FromMilliseconds(300);

    /// <summary>
    /// Stops, and passes on the frames and packets that are on their way until <paramref name="deadline"/> fires.
    /// A radio stops after the frame it is sending. The recording is always completed.
    /// </summary>
    public void Close(CancellationToken deadline)
    {
        lock (gate)
        {
            if (closed)
            {
                return;
            }

            closed = true;
            using CancellationTokenRegistration late = deadline.Register(() => Outputs.Packets?.Hurry = true);
            transmitting?.Stop(drain: Radio is null && settings.PacketsIn is not null);
            FinishTurns();
            Task transmitSide = Worker.Start("radio close transmit", () => CloseTransmitSide(deadline));
            StopReceiveSide(deadline);
            Task receiveSide = Worker.Start("radio close receive", () => CloseReceiveSide(deadline));
            Outputs.Dispose();

            // A stream that is stuck in a driver or on a pipe is left to the end of the process.
            Task sides = Task.WhenAll(transmitSide, receiveSide);
            sides.Join(deadline);
            if (sides.Join(ClosingTime))
            {
                Radio?.Dispose();
                sides.GetAwaiter().GetResult();
            }
        }
    }

    /// <summary>Closes without waiting for peers.</summary>
    public void Dispose() => Close(new CancellationToken(canceled: true));

    private static void Flush(Action<CancellationToken>? flush, CancellationToken deadline)
    {
        try
        {
            flush?.Invoke(deadline);
        }
        catch (OperationCanceledException) when (deadline.IsCancellationRequested)
        {
            // The peer has had its time. Closing a sink logs what was not taken.
        }
    }

    private void CloseTransmitSide(CancellationToken deadline)
    {
        transmitting?.Completion.Join(deadline);
        transmitting?.Dispose();
        Flush(endpoints.Samples.Sink is ISampleSink sink ? sink.Flush : null, deadline);
        endpoints.CloseTransmitSide();
    }

    private void StopReceiveSide(CancellationToken deadline)
    {
        // What a peer has already sent is still in the socket. A stream that never pauses is cut after a moment.
        var cut = new Deadline(2 * Moment);
        for (long seen = -1; Radio is null && receiving is not null && seen != SamplesRead && !cut.HasPassed; )
        {
            seen = SamplesRead;
            receiving.Completion.Join(2 * Worker.PollInterval);
        }

        receiving?.Stop();
        receiving?.Completion.Join(deadline);
    }

    private void CloseReceiveSide(CancellationToken deadline)
    {
        receiving?.Dispose();
        Flush(endpoints.PacketSink is IPacketSink sink ? sink.Flush : null, deadline);
        endpoints.CloseReceiveSide();
    }
}
