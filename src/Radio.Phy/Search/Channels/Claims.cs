namespace Radio.Phy.Search;

/// <summary>
/// What a wide channel tells the narrower ones inside it, so that each frame is decoded and counted once and no time is
/// spent on the parts of a wide frame. Times are in samples of the input.
/// </summary>
/// <param name="unit">Input samples for each sample of a 20 MHz channel.</param>
/// <param name="hasCandidateNear">Whether the wide channel has yet to decide on a preamble at this time.</param>
internal sealed class Claims(double unit, Func<double, bool> hasCandidateNear)
{
    // The rest are in samples of a 20 MHz channel. A detector needs this much before and after a candidate to find it.
    private const int Lead = 192;
    private const int Trail = 256;

    // Two channels put the start of one frame at most this far apart.
    private const int SameStart = 32;

    // A claim starts before the earliest call that its own preamble can make. It ends early enough for a detector to
    // warm up before the next frame.
    private const int ClaimLead = 96;
    private const int WarmUp = 128;

    // A format's own short training lies before its data, and is detected up to this much late.
    private const int OwnTraining = 64;

    // Where there was one narrow frame there will be more, which a busy neighbour would hide from the wide detector.
    private const int Vigil = 400_000;

    private readonly List<Stretch> frames = [];
    private readonly List<Stretch> calls = [];
    private readonly List<double> counted = [];

    public bool IsUndecidedNear(double time) => hasCandidateNear(time);

    /// <summary>Whether a call that starts at this time may yet turn out to be for a frame of the wide channel.</summary>
    public bool MayWithdrawCall(double from) => hasCandidateNear(from + Lead * unit);

    /// <summary>A frame fills the wide channel, so nothing inside it needs searching.</summary>
    public void Claim(double start, double dataStart, double end) =>
        frames.Add(new(start - ClaimLead * unit, end - WarmUp * unit, dataStart + OwnTraining * unit));

    /// <summary>
    /// The wide channel has a candidate, which may be a narrower frame's. A strong one ends the claim that it lies in:
    /// that frame was cut short, or is drowned.
    /// </summary>
    public void Call(double time, bool strong)
    {
        double from = time - Lead * unit;
        calls.Add(new(from, time + Trail * unit));
        for (int i = 0; strong && i < frames.Count; i++)
        {
            if (time > frames[i].DataStart && from < frames[i].Until)
            {
                frames[i] = frames[i] with { Until = from };
            }
        }
    }

    /// <summary>A narrower frame was seen, so the channels on call stay awake for the next 20 ms.</summary>
    public void KeepAwake(double time) => calls.Add(new(time, time + Vigil * unit));

    /// <summary>The wide channel has counted a frame that it does not claim.</summary>
    public void MarkCounted(double start) => counted.Add(start);

    public bool HasCounted(double start)
    {
        foreach (double other in counted)
        {
            if (Math.Abs(other - start) < SameStart * unit)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The end of the claim that holds this time, or else the time itself.</summary>
    public double PastClaim(double time)
    {
        foreach (Stretch frame in frames)
        {
            time = time >= frame.From && time < frame.Until ? frame.Until : time;
        }

        return time;
    }

    /// <summary>The first time from this one on that lies in a call, or infinity.</summary>
    public double NextCall(double time)
    {
        double next = double.PositiveInfinity;
        foreach (Stretch call in calls)
        {
            next = call.Until > time ? Math.Min(next, Math.Max(call.From, time)) : next;
        }

        return next;
    }

    /// <summary>Drops what lies before a time, and joins the calls that began before it.</summary>
    public void Forget(double before)
    {
        while (frames.Count > 0 && frames[0].Until < before)
        {
            frames.RemoveAt(0);
        }

        while (counted.Count > 0 && counted[0] < before)
        {
            counted.RemoveAt(0);
        }

        double awakeUntil = before;
        for (int i = calls.Count - 1; i >= 0; i--)
        {
            if (calls[i].From <= before)
            {
                awakeUntil = Math.Max(awakeUntil, calls[i].Until);
                calls.RemoveAt(i);
            }
        }

        if (awakeUntil > before)
        {
            calls.Add(new(before, awakeUntil));
        }
    }

    public void Clear()
    {
        frames.Clear();
        calls.Clear();
        counted.Clear();
    }

    private readonly record struct Stretch(double From, double Until, double DataStart = 0);
}
