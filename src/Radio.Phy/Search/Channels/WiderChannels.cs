namespace Radio.Phy.Search;

/// <summary>The <see cref="Claims"/> of all channels around one, taken together. Times are in samples of the input.</summary>
/// <param name="around">Those of each channel that contains this one.</param>
/// <param name="onCall">Whether this channel is searched only where they call for it.</param>
internal sealed class WiderChannels(Claims[] around, bool onCall)
{
    public bool Exist => around.Length > 0;

    public bool HaveClaimed(double time) => PastClaims(time) > time;

    public bool AreUndecidedNear(double time) => Any(time, static (claims, at) => claims.IsUndecidedNear(at));

    public bool MayWithdrawCall(double from) => onCall && Any(from, static (claims, at) => claims.MayWithdrawCall(at));

    public bool HaveCounted(double start) => Any(start, static (claims, at) => claims.HasCounted(at));

    /// <inheritdoc cref="Claims.KeepAwake"/>
    public void KeepAwake(double time)
    {
        foreach (Claims claims in around)
        {
            claims.KeepAwake(time);
        }
    }

    /// <summary>The first time from this one on that is worth searching, as far as is known; infinity if none is.</summary>
    public double NextWanted(double time)
    {
        while (true)
        {
            double called = onCall ? NextCall(time) : time;
            time = PastClaims(called);
            if (time == called)
            {
                return time;
            }
        }
    }

    private bool Any(double time, Func<Claims, double, bool> holds)
    {
        foreach (Claims claims in around)
        {
            if (holds(claims, time))
            {
                return true;
            }
        }

        return false;
    }

    private double NextCall(double time)
    {
        double next = double.PositiveInfinity;
        foreach (Claims claims in around)
        {
            next = Math.Min(next, claims.NextCall(time));
        }

        return next;
    }

    private double PastClaims(double time)
    {
        foreach (Claims claims in around)
        {
            time = claims.PastClaim(time);
        }

        return time;
    }
}
