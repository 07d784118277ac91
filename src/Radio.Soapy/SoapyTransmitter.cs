using System.Runtime.ExceptionServices;
using Radio.Streaming;

namespace Radio.Soapy;

/// <summary>
/// Sends samples through a radio from a thread of its own, so that the caller builds frames ahead of it. Cancelling a call,
/// switching transmission off or disposing drops whatever has not been sent.
/// </summary>
internal sealed class SoapyTransmitter : ISampleSink
{
    // The queue lasts this long at the rate that the radio has when it is opened.
    private const double QueueSeconds = 0.05;
    private const int PieceLength = 32768;

    // A burst waits until this much of it is built, but for no longer than that lasts.
    private static readonly TimeSpan HeadStart = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan DrainInterval = TimeSpan.FromMilliseconds(2);

    private readonly SoapyRadio radio;
    private readonly TransmitQueue queue;
    private readonly BurstWriter writer;
    private readonly Thread thread;
    private readonly int unit;
    private readonly int pieceLength;
    private volatile bool disposed;
    private volatile ExceptionDispatchInfo? failure;

    /// <param name="radio">The radio.</param>
    /// <param name="wholeBuffer">The samples in a buffer, if the driver sends only whole ones; otherwise 0.</param>
    public SoapyTransmitter(SoapyRadio radio, int wholeBuffer)
    {
        this.radio = radio;
        unit = Math.Max(wholeBuffer, 1);
        pieceLength = wholeBuffer > 0 ? wholeBuffer : PieceLength;
        queue = new TransmitQueue(Math.Max((int)(QueueSeconds * radio.Actual.SampleRate), 2 * pieceLength));
        writer = new BurstWriter(radio, wholeBuffer, isAbandoned: () => queue.IsDiscarded);
        thread = new Thread(Run) { IsBackground = true, Name = "radio writer" };
        thread.Start();
    }

    /// <summary>Whether samples are still going out, which a half-duplex receiver must wait for.</summary>
    public bool IsBusy => queue.IsBusy && thread.IsAlive;

    /// <summary>Waits while the device is lost. Samples written while transmission is switched off are discarded.</summary>
    public void Write(ReadOnlySpan<Iq> samples, bool endOfBurst, CancellationToken cancel)
    {
        while (!samples.IsEmpty && radio.Actual.Transmit)
        {
            ThrowIfStopped(cancel);
            if (radio.Counters.Connected || radio.TryReopen())
            {
                samples = samples[queue.Add(samples)..];
            }
            else
            {
                cancel.WaitHandle.WaitOne(StallWatch.LongestCall);
            }
        }

        if (endOfBurst)
        {
            queue.EndBurst();
        }
    }

    /// <summary>Ends the burst, and waits until the radio has sent all of it.</summary>
    public void Flush(CancellationToken cancel)
    {
        queue.EndBurst();
        while (queue.AwaitIdle())
        {
            ThrowIfStopped(cancel);
        }
    }

    /// <summary>Drops what has not been sent, and waits until the writer has stopped the radio. The caller holds no turn.</summary>
    public void Silence()
    {
        queue.Discard();
        while (thread.IsAlive && queue.AwaitSilence()) { }
    }

    /// <summary>Stops transmitting at once.</summary>
    public void Dispose()
    {
        if (!disposed)
        {
            Silence();
            disposed = true;
            queue.Discard();
            thread.Join();
            radio.Close(Direction.Transmit);
        }
    }

    private void ThrowIfStopped(CancellationToken cancel)
    {
        failure?.Throw();
        ObjectDisposedException.ThrowIf(disposed, this);
        if (cancel.IsCancellationRequested)
        {
            queue.Discard();
            cancel.ThrowIfCancellationRequested();
        }
    }

    private void Run()
    {
        try
        {
            var piece = new Iq[pieceLength + BurstWriter.LongestEnding(unit)];
            while (!disposed)
            {
                Step(piece);
            }
        }
        catch (Exception error)
        {
            failure = ExceptionDispatchInfo.Capture(error);
        }
    }

    private void Step(Iq[] piece)
    {
        if (queue.IsDiscarded)
        {
            writer.Abandon();
            queue.MarkSilenced();
        }

        if (!queue.AwaitSamples(unit, queue.IsBusy ? DrainInterval : StallWatch.LongestCall))
        {
            if (queue.IsBusy && writer.HasDrained())
            {
                queue.MarkSent();
            }

            return;
        }

        if (!writer.InBurst)
        {
            queue.AwaitSamples((int)(HeadStart.TotalSeconds * radio.Actual.SampleRate), HeadStart);
        }

        (int count, bool endsBurst) = queue.Take(piece.AsSpan(0, pieceLength), unit);
        writer.Send(piece, count, endsBurst);
    }
}
