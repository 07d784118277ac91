using System.Text.Json;

namespace Radio.Experiments;

/// <summary>A daemon's HTTP address and token.</summary>
internal sealed record PeerAddress(Uri Url, string? Token)
{
    public static PeerAddress Parse(string text, string? token)
    {
        string full = text.Contains("://", StringComparison.Ordinal) ? text : $"http://{text}";
        if (
            !Uri.TryCreate(full, UriKind.Absolute, out Uri? url)
            || url is not { Scheme: "http" or "https", UserInfo: "", Query: "" }
        )
        {
            throw new BadInputException($"--peer: '{text}' is not an address like http://labpc:8211.");
        }

        return token?.Any(letter => letter is <= ' ' or > '~') == true
            ? throw new BadInputException("A token has only ASCII characters and no spaces.")
            : new(new(url.GetLeftPart(UriPartial.Path).TrimEnd('/') + "/"), token);
    }

    // Never the token.
    public override string ToString() => Url.ToString().TrimEnd('/');
}

/// <summary>Asks a daemon to take one role of a run.</summary>
/// <param name="Version">Of this protocol.</param>
/// <param name="Role">The daemon's.</param>
/// <param name="Plan">Without transports, radio settings or sample rate, which are each side's own.</param>
/// <param name="Width">The channel's, which the daemon must have already.</param>
/// <param name="Frequency">Likewise; null if the caller will follow the daemon.</param>
internal sealed record PeerRequest(
    int Version,
    ExperimentRole Role,
    JsonElement Plan,
    double Width,
    double? Frequency = null
);

/// <param name="Id">Names the session in later calls.</param>
/// <param name="Station">The daemon's radio.</param>
/// <param name="BackOffDb">The plan's, or the transmitting daemon's if that is larger.</param>
internal sealed record PeerOffer(string Id, StationRecord Station, double BackOffDb)
{
    /// <summary>Whether the daemon knows the calls for bursts, which the first daemons of this version lack.</summary>
    public bool Bursts { get; init; }
}

/// <summary>The answer to a heartbeat. <paramref name="Progress"/> is the share of the block that has been sent.</summary>
internal sealed record PeerPulse(double Progress, long Heard, bool Stopped);

internal sealed record GainOrder(string Gain);

internal sealed record ListenOrder(bool Thorough);

internal sealed record FramesOrder(int First);

/// <summary>The calls of a session: each is a POST to api/peer/{id}/{call}, and a DELETE of api/peer/{id} ends it.</summary>
internal static class PeerProtocol
{
    public const int Version = 1;
    public const string Route = "api/peer";

    public const string Heartbeat = "heartbeat";
    public const string Gain = "gain";
    public const string Settle = "settle";
    public const string Send = "send";
    public const string Boundary = "boundary";
    public const string Flush = "flush";
    public const string Expect = "expect";
    public const string Listen = "listen";
    public const string Observe = "observe";
    public const string Frames = "frames";
    public const string Drain = "drain";
    public const string SendBurst = "send-burst";
    public const string HearBurst = "hear-burst";
    public const string Underflows = "underflows";

    /// <summary>A session ends when no heartbeat has come for this many seconds.</summary>
    public const double LeaseSeconds = 3;

    public static readonly TimeSpan HeartbeatInterval = TimeSpan.FromMilliseconds(250);
}
