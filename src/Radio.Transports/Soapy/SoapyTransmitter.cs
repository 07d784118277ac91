using System.Diagnostics;

namespace Radio.Transports.Soapy;

/// <summary>Sends samples through a radio, inside full scale, and ends each burst so that all of it leaves and silence follows.</summary>
internal sealed class SoapyTransmitter : ISampleSink
{
    // A starved converter repeats its last sample, and the filters before it need a few more to empty.
    private const int TrailingZeros = 32;

    // A driver with buffers this large, such as the HackRF's, sends only whole ones and ignores the end-of-burst flag.
    private const int WholeBufferMtu = 65536;

    // No driver queues more than this, however far writing runs ahead of the clock.
    private const double LongestQueueSeconds = 0.25;

    // Buffers that may still be on their way to the radio when the clock says that a burst is over.
    private const int BuffersInFlight = 5;

    private readonly SoapyRadio radio;
    private readonly StallWatch watch;
    private Iq[] piece = [];
    private SoapyStream? current;
    private long burstSamples;
    private long airborneUntil;
    private bool hasStatus = true;
    private volatile bool inBurst;

    public SoapyTransmitter(SoapyRadio radio)
    {
        this.radio = radio;
        watch = new StallWatch(radio, Direction.Transmit);
        radio.IsTransmitting = () => inBurst || Airtime > TimeSpan.Zero;
    }

    /// <summary>When the next burst should start, on the radio's own clock. Null sends it at once. It is cleared when used.</summary>
    public long? NextBurstTimeNs { get; set; }

    private TimeSpan Airtime =>
        Stopwatch.GetElapsedTime(Stopwatch.GetTimestamp(), Volatile.Read(ref airborneUntil))
        + TimeSpan.FromSeconds(BuffersInFlight * piece.Length / radio.Actual.SampleRate);

    private bool SendsWholeBuffers => piece.Length >= WholeBufferMtu;

    /// <summary>Waits while the device is lost. Samples written while transmission is switched off are discarded.</summary>
    public void Write(ReadOnlySpan<Iq> samples, bool endOfBurst, CancellationToken cancel)
    {
        inBurst |= !samples.IsEmpty;
        Send(samples, zeros: 0, cancel);
        if (endOfBurst && inBurst)
        {
            int mtu = piece.Length;
            long padding = SendsWholeBuffers ? (mtu - (burstSamples + TrailingZeros) % mtu) % mtu : 0;
            Send([], TrailingZeros + (int)padding, cancel);
            (inBurst, burstSamples) = (false, 0);
        }
    }

    public void Flush(CancellationToken cancel)
    {
        Write([], endOfBurst: true, cancel);
        while (Airtime is { Ticks: > 0 } left)
        {
            cancel.WaitHandle.WaitOne(left + TimeSpan.FromMilliseconds(1));
            cancel.ThrowIfCancellationRequested();
        }

        lock (radio.Turn(Direction.Transmit))
        {
            ReadStatus();
        }
    }

    /// <summary>Stops transmitting at once.</summary>
    public void Dispose()
    {
        radio.Close(Direction.Transmit);
        (inBurst, airborneUntil) = (false, 0);
    }

    // Sends either samples, or the zeros that end a burst.
    private void Send(ReadOnlySpan<Iq> samples, int zeros, CancellationToken cancel)
    {
        for (int done = 0, total = samples.Length + zeros; done < total && radio.Actual.Transmit; )
        {
            cancel.ThrowIfCancellationRequested();
            long callStart = Stopwatch.GetTimestamp();
            try
            {
                int? result = Offer(zeros > 0 ? [] : samples[done..], zeros > 0 ? total - done : 0);
                if (result is null)
                {
                    watch.AwaitDevice(StallWatch.LongestCall);
                }
                else if (result > 0)
                {
                    watch.Progressed();
                    done += result.Value;
                }
                else
                {
                    Count((StreamCode)result, StreamMarks.None);
                    watch.Idled(callStart, StallWatch.LongestCall);
                }
            }
            catch (SoapyException error)
            {
                NextBurstTimeNs = null;
                watch.Failed(error.Message);
            }
        }
    }

    // One call to the driver, of at most one MTU: a bladeRF overlooks the end-of-burst flag on a longer one.
    private int? Offer(ReadOnlySpan<Iq> samples, int zeros)
    {
        lock (radio.Turn(Direction.Transmit))
        {
            if (radio.Use(Direction.Transmit) is not SoapyStream stream)
            {
                return null;
            }

            if (stream != current)
            {
                (current, burstSamples, piece) = (stream, 0, new Iq[stream.Mtu]);
            }

            Span<Iq> offered = piece.AsSpan(0, Math.Min(samples.Length + zeros, stream.Mtu));
            int clipped = Stage(samples, offered);
            bool timed = burstSamples == 0 && NextBurstTimeNs is not null;
            StreamMarks marks =
                (zeros == offered.Length ? StreamMarks.EndBurst : 0) | (timed ? StreamMarks.HasTime : 0);
            int result = stream.Write(offered, marks, NextBurstTimeNs ?? 0, StallWatch.LongestCall);
            if (result > 0)
            {
                radio.Counters.ClippedSamples +=
                    clipped == 0 || result == offered.Length ? clipped : Stage(samples, offered[..result]);
                burstSamples += result;
                ExtendAirtime(result);
            }

            NextBurstTimeNs = timed && result is not (0 or (int)StreamCode.Timeout) ? null : NextBurstTimeNs;
            ReadStatus();
            return result;
        }
    }

    private static int Stage(ReadOnlySpan<Iq> samples, Span<Iq> offered)
    {
        if (samples.IsEmpty)
        {
            offered.Clear();
            return 0;
        }

        samples[..offered.Length].CopyTo(offered);
        return FullScale.Limit(offered);
    }

    private void ExtendAirtime(int samples)
    {
        double queued = Stopwatch.GetElapsedTime(Stopwatch.GetTimestamp(), airborneUntil).TotalSeconds;
        double seconds = Math.Min(Math.Max(queued, 0) + samples / radio.Actual.SampleRate, LongestQueueSeconds);
        Volatile.Write(ref airborneUntil, Stopwatch.GetTimestamp() + (long)(seconds * Stopwatch.Frequency));
    }

    private void ReadStatus()
    {
        // Bounded, in case a driver always has something to say.
        for (int events = 0; events < 16 && hasStatus && current is { IsClosed: false }; events++)
        {
            StreamCode code = current.ReadStatus(out StreamMarks marks);
            hasStatus = code != StreamCode.NotSupported;
            if (code is StreamCode.Timeout or StreamCode.StreamError)
            {
                return;
            }

            Count(code, marks);
        }
    }

    private void Count(StreamCode code, StreamMarks marks)
    {
        switch (code)
        {
            // A radio that knows nothing of bursts reports the silence before one's first buffer as an underflow too.
            case StreamCode.Underflow when !SendsWholeBuffers || burstSamples > piece.Length:
                radio.Counters.Underflows++;
                radio.Log.Warn(
                    "underflow: the radio ran out of samples in the middle of a burst, which may have broken a frame."
                );
                break;
            case StreamCode.TimeError:
                radio.Counters.LateBursts++;
                radio.Log.Warn("a burst reached the radio after its time.");
                break;
            case StreamCode.Ok when (marks & StreamMarks.EndBurst) != 0:
                radio.Counters.AcknowledgedBursts++;
                break;
        }
    }
}
