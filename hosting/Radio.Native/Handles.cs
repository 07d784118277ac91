using System.Collections.Concurrent;
using Radio.Input;

namespace Radio.Native;

/// <summary>What radio_open makes.</summary>
internal interface INativeObject
{
    /// <summary>The JSON object of radio_describe.</summary>
    string Describe();
}

/// <summary>The open objects. A handle is a serial number and no pointer, so a wrong or closed one can be refused.</summary>
internal static class Handles
{
    private static readonly Dictionary<string, Func<string, INativeObject>> Kinds = new()
    {
        ["shaper"] = options => new BatchShaper(options),
        ["transmitter"] = options => new ModeTransmitter(options),
        ["receiver"] = options => new QueuedReceiver(options),
        ["experiment"] = options => new StoredExperiment(options),
        ["simulation"] = options => new MergedSimulation(options),
        ["goodput"] = options => new StoredGoodput(options),
    };

    private static readonly ConcurrentDictionary<long, INativeObject> Objects = new();
    private static long lastHandle;

    public static long Open(string kind, string options)
    {
        INativeObject opened = Kinds[KnownNames.Resolve(kind, Kinds.Keys, "kind of object")](options);
        long handle = Interlocked.Increment(ref lastHandle);
        Objects[handle] = opened;
        return handle;
    }

    public static T Get<T>(long handle, string kind)
        where T : class, INativeObject => Objects.GetValueOrDefault(handle) as T ?? throw NotOpen(handle, kind);

    public static void Close(long handle)
    {
        INativeObject closed = Objects.TryRemove(handle, out var found) ? found : throw NotOpen(handle, "object");
        (closed as IDisposable)?.Dispose();
    }

    private static BadInputException NotOpen(long handle, string kind) =>
        new($"{handle} is not the handle of an open {kind}.");
}
