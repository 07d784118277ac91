namespace Radio.Soapy;

/// <summary>
/// Follows what one transmit stream has been given: when a burst can start, whether the radio ran dry in it, and when it has
/// left. The caller holds the transmit turn.
/// </summary>
internal sealed class BurstTracker(SoapyRadio radio, SoapyStream stream, int wholeBuffer)
{
    // Time for a burst's first samples to cross the link, and for the driver's queue to fill behind them.
    private const long LeadNs = 10_000_000;

    // When the first is reported, three transfers of samples are still in flight, and the radio has a buffer of its own.
    private const int UnderflowsWhenDrained = 5;

    private readonly DriverTraits traits = radio.Traits;
    private readonly double rate = radio.Actual.SampleRate;
    private readonly QueueEstimate estimate = new(radio.TransmitQueueLength, radio.Actual.SampleRate, stream.Mtu);
    private bool hasStatus = true;
    private long burstSamples;
    private int unacknowledged;
    private int underflowsSinceBurst;

    // On the radio's clock, while bursts are timed: when the last sample written will have left.
    private double? sentUntilNs;

    public SoapyStream Stream => stream;

    public bool InBurst => burstSamples > 0;

    /// <summary>The time for the next burst on the radio's clock, or null to send it at once.</summary>
    public long? ChooseStart()
    {
        if (traits.StatusIsSlow)
        {
            ReadStatus();
        }

        return radio.BurstClockNs is long now ? Math.Max(now + LeadNs, (long)(sentUntilNs ?? 0)) : null;
    }

    public void BeforeWrite()
    {
        if (InBurst && !traits.ReportsUnderflows && estimate.HasRunDry && IsDryByRadioClock())
        {
            CountUnderflow($"by {(sentUntilNs is null ? "this PC's" : "its own")} clock, the radio");
        }

        estimate.BeforeWrite();
    }

    /// <param name="result">What the write returned.</param>
    /// <param name="startNs">The time that it carried.</param>
    /// <param name="endsBurst">Whether the driver took the last sample of the burst.</param>
    public void AfterWrite(int result, long? startNs, bool endsBurst)
    {
        estimate.AfterWrite(Math.Max(result, 0), leadSeconds: startNs is null ? 0 : LeadNs * 1e-9);
        if (result > 0)
        {
            sentUntilNs = (InBurst ? sentUntilNs : startNs) + result * 1e9 / rate;
            burstSamples += result;
            unacknowledged += endsBurst ? 1 : 0;
        }
        else
        {
            Count((StreamCode)result, StreamMarks.None);
        }

        if (!traits.StatusIsSlow)
        {
            ReadStatus();
        }

        if (endsBurst)
        {
            // A driver may pad the burst to a whole buffer.
            sentUntilNs += stream.Mtu * 1e9 / rate;
            (burstSamples, underflowsSinceBurst) = (0, 0);
        }
    }

    public bool HasDrained()
    {
        if (InBurst)
        {
            return false;
        }

        ReadStatus();
        bool drained = traits.BurstEnd switch
        {
            BurstEndSign.Acknowledgement => unacknowledged == 0,
            BurstEndSign.Underflows => underflowsSinceBurst >= UnderflowsWhenDrained,
            BurstEndSign.RadioClock => !(radio.BurstClockNs < sentUntilNs),
            _ => estimate.HasDrained,
        };

        // A sign can get lost, and must not be waited for for ever.
        if (!drained && estimate.Overdue < radio.TransmitStallTime)
        {
            return false;
        }

        (unacknowledged, sentUntilNs) = (0, null);
        return true;
    }

    // Our clock only raises the suspicion, if the radio has one that can settle it.
    private bool IsDryByRadioClock()
    {
        if (sentUntilNs is not double sentUntil || radio.BurstClockNs is not long now)
        {
            return true;
        }

        sentUntilNs = Math.Max(sentUntil, now);
        estimate.Correct(queuedSeconds: (sentUntil - now) * 1e-9);
        return now > sentUntil;
    }

    private void ReadStatus()
    {
        // Bounded, in case a driver always has something to say.
        for (int events = 0; events < 16 && hasStatus; events++)
        {
            StreamCode code = stream.ReadStatus(out StreamMarks marks);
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
            // A radio that knows nothing of bursts reports the silence before and after each as an underflow too.
            case StreamCode.Underflow when wholeBuffer > 0 && burstSamples <= wholeBuffer:
                underflowsSinceBurst++;
                break;
            case StreamCode.Underflow when traits.ReportsUnderflows:
                CountUnderflow("the radio");
                break;
            case StreamCode.TimeError:
                radio.Counters.LateBursts++;
                radio.Log.Warn("a burst reached the radio after its time, and was sent with no lead.");
                break;
            case StreamCode.Ok when (marks & StreamMarks.EndBurst) != 0:
                radio.Counters.AcknowledgedBursts++;
                unacknowledged = Math.Max(unacknowledged - 1, 0);
                break;
        }
    }

    private void CountUnderflow(string subject)
    {
        radio.Counters.Underflows++;
        radio.Log.Warn(
            $"underflow: {subject} ran out of samples in the middle of a burst, which may have broken a frame."
        );
    }
}
