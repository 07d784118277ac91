using System.Diagnostics;
using Radio.Streaming;

namespace Radio.Soapy;

/// <summary>
/// Writes bursts to the driver: inside full scale, timed where the radio has a clock, and ended so that all of each leaves
/// and silence follows. Only the transmitter's thread uses it.
/// </summary>
internal sealed class BurstWriter(SoapyRadio radio, int wholeBuffer, Func<bool> isAbandoned)
{
    // A starved converter repeats its last sample, and the filters before it need a few more to empty.
    private const int TrailingZeros = 32;

    private readonly StallWatch watch = new(radio, Direction.Transmit);
    private BurstTracker? tracker;
    private Iq[] zeros = [];

    public bool InBurst => tracker is { InBurst: true, Stream.IsClosed: false };

    /// <summary>The room that a piece needs behind its samples, with buffers of this size.</summary>
    public static int LongestEnding(int buffer) => TrailingZeros + buffer;

    /// <summary>Sends the first <paramref name="count"/> samples of the piece, which it may change.</summary>
    public void Send(Span<Iq> piece, int count, bool endsBurst)
    {
        radio.Counters.ClippedSamples += FullScale.Limit(piece[..count]);
        int length = count + (endsBurst ? TrailingZeros : 0);
        length += wholeBuffer > 0 ? (wholeBuffer - length % wholeBuffer) % wholeBuffer : 0;
        piece[count..length].Clear();
        for (int done = 0; done < length && radio.Actual.Transmit && !isAbandoned(); )
        {
            try
            {
                done += Offer(piece[done..length], endsBurst);
            }
            catch (SoapyException error)
            {
                watch.Failed(error.Message);
            }
        }
    }

    /// <summary>Whether every burst has ended and left the radio.</summary>
    public bool HasDrained()
    {
        lock (radio.Turn(Direction.Transmit))
        {
            try
            {
                if (tracker is { Stream.IsClosed: false } && !tracker.HasDrained())
                {
                    return false;
                }
            }
            catch (SoapyException)
            {
                // The device has gone, and its queue with it. The next write will say so.
            }

            // A half-duplex radio would go on radiating its oscillator.
            if (!radio.FullDuplex && tracker is { Stream.IsClosed: false })
            {
                tracker.Stream.Deactivate();
            }

            return true;
        }
    }

    /// <summary>Stops the radio as soon as its driver allows.</summary>
    public void Abandon()
    {
        lock (radio.Turn(Direction.Transmit))
        {
            if (tracker is null || tracker.Stream.IsClosed)
            {
                return;
            }

            // Closing drops the queue of other radios. One that acknowledges plays on, and must be told where to stop.
            if (radio.Traits.BurstEnd != BurstEndSign.Acknowledgement || (InBurst && !TryEndBurst(tracker)))
            {
                radio.Close(Direction.Transmit);
            }
        }
    }

    private bool TryEndBurst(BurstTracker burst)
    {
        try
        {
            return Write(burst, zeros.AsSpan(0, Math.Min(TrailingZeros, zeros.Length)), ends: true, startNs: null) > 0;
        }
        catch (SoapyException)
        {
            return false;
        }
    }

    // Returns how many samples the driver took.
    private int Offer(ReadOnlySpan<Iq> samples, bool endsBurst)
    {
        long callStart = Stopwatch.GetTimestamp();
        (int? result, bool opening) = (null, false);
        lock (radio.Turn(Direction.Transmit))
        {
            if (radio.Use(Direction.Transmit) is SoapyStream stream)
            {
                BurstTracker burst = TrackerOf(stream);
                long? startNs = burst.InBurst ? null : burst.ChooseStart();
                opening = startNs is not null;

                // A radio drops the call that comes late, so the call with the time has nothing but silence in it.
                // No call is longer than the MTU, as a bladeRF would overlook the end of the burst.
                ReadOnlySpan<Iq> offered = opening ? zeros : samples[..Math.Min(samples.Length, stream.Mtu)];
                result = Write(
                    burst,
                    offered,
                    ends: endsBurst && !opening && offered.Length == samples.Length,
                    startNs
                );
            }
        }

        switch (result)
        {
            case null:
                watch.AwaitDevice(StallWatch.LongestCall);
                return 0;
            case > 0:
                watch.Progressed();
                return opening ? 0 : result.Value;
            case (int)StreamCode.Timeout when radio.Traits.TimeoutsLoseSamples:
                throw new SoapyException("the driver timed out in the middle of a write");
            default:
                watch.Idled(callStart, StallWatch.LongestCall);
                return 0;
        }
    }

    private BurstTracker TrackerOf(SoapyStream stream)
    {
        if (tracker?.Stream != stream)
        {
            (tracker, zeros) = (new BurstTracker(radio, stream, wholeBuffer), new Iq[stream.Mtu]);
        }

        return tracker;
    }

    private int Write(BurstTracker burst, ReadOnlySpan<Iq> samples, bool ends, long? startNs)
    {
        StreamMarks marks = (ends ? StreamMarks.EndBurst : 0) | (startNs is null ? 0 : StreamMarks.HasTime);
        burst.BeforeWrite();
        int result = burst.Stream.Write(samples, marks, startNs ?? 0, radio.Patience(StallWatch.LongestCall));
        burst.AfterWrite(result, startNs, endsBurst: ends && result == samples.Length);
        return result;
    }
}
