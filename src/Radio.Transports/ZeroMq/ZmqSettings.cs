using Radio.Input;
using Radio.Transports.ZeroMq.Wire;

namespace Radio.Transports.ZeroMq;

internal enum ZmqPattern
{
    PushPull,
    PubSub,
    ReqRep,
}

/// <summary>A tcp:// or ipc:// address with its options read and checked.</summary>
internal sealed record ZmqSettings(
    EndpointAddress Address,
    ZmqPattern Pattern,
    bool Bind,
    string Key,
    bool Tags,
    string LengthTag,
    bool Continuous,
    int Queue
)
{
    public const int MaxQueue = 10_000;
    public const int MaxNameLength = 255;

    private static readonly string[] InputPatterns = ["pull", "sub", "req"];
    private static readonly string[] OutputPatterns = ["push", "pub", "rep"];

    public static ZmqSettings Parse(EndpointAddress address, bool output, bool samples)
    {
        string[] known = (samples, output) switch
        {
            (true, true) => ["pattern", "bind", "queue", "key", "tags", "length-tag", "continuous"],
            (true, false) => ["pattern", "bind", "queue", "key", "tags"],
            _ => ["pattern", "bind", "queue"],
        };
        Dictionary<string, string> options = address.Options(known);

        // 64 messages of 8192 samples are 4 MB, and 26 ms at 20 MS/s.
        string queue = options.GetValueOrDefault("queue", samples ? "64" : "1000");
        var settings = new ZmqSettings(
            address,
            ParsePattern(address, options.GetValueOrDefault("pattern"), output),
            address.Switch(options, "bind", otherwise: output),
            options.GetValueOrDefault("key", ""),
            address.Switch(options, "tags", otherwise: false),
            options.GetValueOrDefault("length-tag", "packet_len"),
            address.Switch(options, "continuous", otherwise: false),
            (int)Quantity.ParseInteger(queue, $"{address.SettingName} queue", 1, MaxQueue)
        );

        bool ipc = address.Scheme == EndpointAddress.IpcScheme;
        string? host = ipc ? null : address.HostAndPort().Host;
        string? mistake = settings switch
        {
            { Bind: false } when host is "0.0.0.0" or "::" =>
                "an address to connect to must name one host. Add bind=true to listen instead.",
            { Key.Length: > 0, Pattern: not ZmqPattern.PubSub } => $"a key needs pattern={(output ? "pub" : "sub")}.",
            { Key.Length: > MaxNameLength } or { LengthTag.Length: > MaxNameLength } =>
                $"a key or tag name has at most {MaxNameLength} characters.",
            { Tags: false } or { Continuous: true } when options.ContainsKey("length-tag") =>
                "length-tag needs tags=true, and bursts rather than continuous=true.",
            _ => ipc ? UnixSockets.Mistake(address.Target) : null,
        };
        return mistake is null ? settings : throw address.Mistake(mistake);
    }

    private static ZmqPattern ParsePattern(EndpointAddress address, string? typed, bool output)
    {
        (string[] ours, string[] theirs) = output ? (OutputPatterns, InputPatterns) : (InputPatterns, OutputPatterns);
        if (Array.FindIndex(theirs, name => KnownNames.Same(name, typed ?? "")) is int opposite and >= 0)
        {
            throw address.Mistake(
                $"{theirs[opposite]} is the other end's pattern. This end needs pattern={ours[opposite]}."
            );
        }

        return (ZmqPattern)
            Array.IndexOf(ours, KnownNames.Resolve(typed ?? ours[0], ours, $"{address.SettingName} pattern"));
    }
}
