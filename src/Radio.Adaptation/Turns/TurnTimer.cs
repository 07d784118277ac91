namespace Radio.Adaptation.Turns;

/// <summary>Decides when a station may transmit, and when a reply is overdue. All times are in seconds.</summary>
internal sealed class TurnTimer(long seed)
{
    private const double FirstRoundTrip = 0.03;
    private const double LeastSlack = 0.005;
    private const double LongestTimeout = 0.5;
    private const double BackOffGrowth = 1.5;

    // No burst lasts this long, so frames that keep coming cannot silence a station.
    private const double LongestDeference = 0.5;

    private SeededRandom random = new(seed);
    private double deviation = FirstRoundTrip / 2;
    private bool measured;
    private double? deadline;
    private double? replyAt;
    private double openAt = double.NegativeInfinity;
    private (double Since, double Until, double Airtime)? peerBurst;
    private double lastPeerAirtime;

    /// <summary>From the end of a turn to its reply, less the pause that it asked for and the reply's own data.</summary>
    public double RoundTrip { get; private set; } = FirstRoundTrip;

    /// <summary>Replies missed in a row.</summary>
    public int Silences { get; private set; }

    /// <summary>When the frames so far will have been sent, if the radio starts at once.</summary>
    public double AirFreeAt { get; private set; } = double.NegativeInfinity;

    // As TCP's, in RFC 6298.
    private double Timeout => Math.Min(LongestTimeout, RoundTrip + Math.Max(LeastSlack, 4 * deviation));

    private double PeerBusyUntil => peerBurst?.Until ?? double.NegativeInfinity;

    /// <summary>When a wait ends or a turn may start; infinite if only a packet or a frame can bring that about.</summary>
    public double DueAt(bool needsTurn) =>
        (deadline, replyAt) switch
        {
            (double overdue, _) => Math.Max(overdue, PeerBusyUntil),
            (_, double reply) => Math.Max(reply, AirFreeAt),
            _ when needsTurn => Math.Max(openAt, PeerBusyUntil),
            _ => double.PositiveInfinity,
        };

    /// <summary>True once for each reply that has not come in time.</summary>
    public bool Expire(double now)
    {
        if (deadline is null || now < DueAt(needsTurn: false))
        {
            return false;
        }

        (deadline, Silences) = (null, Silences + 1);
        return true;
    }

    public void Sending(double now, double airtime) => AirFreeAt = Math.Max(now, AirFreeAt) + airtime;

    public void EndTurn(bool wantsReply, double pause)
    {
        // The random part keeps two stations that collided from doing so again.
        double backOff = Math.Min(LongestTimeout, Timeout * Math.Pow(BackOffGrowth, Silences));
        double jitter = random.NextDouble() * (Silences == 0 ? 0.5 : 1);
        deadline = wantsReply ? AirFreeAt + pause + lastPeerAirtime + backOff * (1 + jitter) : null;

        // After the last turn of an exchange the peer has the first chance to open another.
        openAt = wantsReply ? AirFreeAt : AirFreeAt + pause + RoundTrip;
        (replyAt, peerBurst) = (null, null);
    }

    public void HeardData(double now, double airtime)
    {
        (double since, _, double total) = peerBurst ?? (now, 0, 0);
        double until = Math.Min(now + airtime + Timeout, since + LongestDeference);
        peerBurst = (since, until, Math.Min(total + airtime, LongestDeference));
    }

    /// <summary>Takes the time that a reply took. Call it before <see cref="HeardControl"/>.</summary>
    public void Measure(double seconds)
    {
        double sample = Math.Clamp(seconds - (peerBurst?.Airtime ?? 0), 0, LongestTimeout);
        deviation = measured ? deviation + (Math.Abs(sample - RoundTrip) - deviation) / 4 : sample / 2;
        RoundTrip = measured ? RoundTrip + (sample - RoundTrip) / 8 : sample;
        measured = true;
    }

    /// <param name="frame">The end of the peer's turn.</param>
    /// <param name="now">When it came.</param>
    /// <param name="answersLatest">If not, it crossed our last turn, or that was lost.</param>
    /// <param name="hasPrecedence">True for just one of two stations, so that after a crossing only one goes on.</param>
    public void HeardControl(ControlFrame frame, double now, bool answersLatest, bool hasPrecedence)
    {
        double peerHearsAt = now + frame.PauseMilliseconds / 1e3;
        (lastPeerAirtime, peerBurst, Silences) = (peerBurst?.Airtime ?? 0, null, 0);
        AirFreeAt = answersLatest ? Math.Min(AirFreeAt, now) : AirFreeAt;
        openAt = Math.Max(AirFreeAt, peerHearsAt);
        replyAt ??= frame.WantsReply ? peerHearsAt : null;
        if (answersLatest || (hasPrecedence && frame.WantsReply))
        {
            deadline = null;
        }
        else if (deadline is double overdue)
        {
            deadline = Math.Min(overdue, openAt + Timeout);
        }
    }
}
