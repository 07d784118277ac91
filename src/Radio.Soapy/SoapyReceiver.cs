using System.Diagnostics;
using Radio.Streaming;

namespace Radio.Soapy;

/// <summary>A radio's samples. Overflows, restarts, lost devices and turns at transmitting all become gaps.</summary>
internal sealed class SoapyReceiver(SoapyRadio radio) : ISampleSource
{
    // Crystals are within 0.01%, and a driver's buffers hold a few percent of a stall time.
    private const double FewestExpected = 0.9;

    private readonly StallWatch watch = new(radio, Direction.Receive);
    private SampleClock clock = new(radio.Actual.SampleRate);
    private int epoch = radio.ReceiveEpoch;
    private bool gap;
    private long periodStart;
    private long periodSamples;

    public SampleRead Read(Span<Iq> samples, TimeSpan timeout)
    {
        var deadline = new Deadline(timeout);
        do
        {
            try
            {
                if (TryRead(samples, deadline.NextWait(StallWatch.LongestCall)) is SampleRead read)
                {
                    return read;
                }
            }
            catch (SoapyException error)
            {
                watch.Failed(error.Message);
            }
        } while (!deadline.HasPassed);

        return default;
    }

    public void Dispose() => radio.Close(Direction.Receive);

    private SampleRead? TryRead(Span<Iq> samples, TimeSpan wait)
    {
        long callStart = Stopwatch.GetTimestamp();
        TimeSpan allowed = radio.Patience(wait);
        (int? result, StreamMarks marks, long timeNs) = (null, StreamMarks.None, 0);
        bool deaf;
        lock (radio.Turn(Direction.Receive))
        {
            deaf = !radio.FullDuplex && radio.IsTransmitting;
            if (!deaf && radio.Use(Direction.Receive) is SoapyStream stream)
            {
                FollowEpoch();
                result = stream.Read(samples, allowed, out marks, out timeNs);
            }
        }

        switch (result)
        {
            case > 0:
                watch.Progressed();
                return Describe(result.Value, marks, timeNs);
            case null when deaf:
                Thread.Sleep(1);
                break;
            case null:
                watch.AwaitDevice(wait);
                break;
            case (int)StreamCode.Overflow or (int)StreamCode.Corruption:
                NoteOverflow();
                watch.Idled(callStart, wait);
                break;
            default:
                watch.Idled(callStart, allowed);
                break;
        }

        return null;
    }

    // A stream that has been started afresh may have reset its clock too.
    private void FollowEpoch()
    {
        if (epoch != radio.ReceiveEpoch)
        {
            (epoch, clock, gap, periodStart) = (radio.ReceiveEpoch, new SampleClock(radio.Actual.SampleRate), true, 0);
        }
    }

    private void NoteOverflow()
    {
        (gap, periodStart) = (true, 0);
        radio.Counters.Overflows++;
        radio.Log.Warn(
            "overflow: received samples were lost, because the PC or its link to the radio is too slow for this sample rate."
        );
    }

    private SampleRead Describe(int count, StreamMarks marks, long timeNs)
    {
        bool stamped = (marks & StreamMarks.HasTime) != 0;
        long missing = stamped ? clock.Stamp(timeNs) : 0;
        if (missing > 0 && !gap && radio.Traits.HidesOverflows)
        {
            NoteOverflow();
        }
        else if (missing > 0 && !gap)
        {
            radio.Log.Warn($"the timestamps show {missing} samples missing, though the driver reported no error.");
        }

        if (!stamped)
        {
            WatchRate(count);
        }

        radio.Counters.LostSamples += Math.Max(missing, 0);
        var read = new SampleRead(count, Math.Max(missing, 0), gap || missing != 0)
        {
            TimeNs = stamped ? timeNs : null,
        };
        clock.Advance(count);
        gap = (marks & StreamMarks.EndAbrupt) != 0;
        return read;
    }

    // Without timestamps, only the wall clock can show that a driver drops samples in silence.
    private void WatchRate(int count)
    {
        periodSamples += count;
        TimeSpan period = Stopwatch.GetElapsedTime(periodStart);
        if (periodStart != 0 && period < radio.StallTime)
        {
            return;
        }

        double rate = periodSamples / period.TotalSeconds;
        if (periodStart != 0 && rate < FewestExpected * radio.Actual.SampleRate)
        {
            radio.Counters.Shortfalls++;
            radio.Log.Warn(
                $"only {rate / radio.Actual.SampleRate:0%} of the samples arrive, with no error from the driver. "
                    + $"The radio's link or this PC cannot sustain {SampleRates.Text(radio.Actual.SampleRate)}."
            );
        }

        (periodStart, periodSamples) = (Stopwatch.GetTimestamp(), 0);
    }
}
