using System.Collections.ObjectModel;

namespace Radio.Streaming;

/// <summary>A frame's bytes without the FCS, and facts about it such as "mode".</summary>
/// <remarks>Metadata values are strings, booleans, integers, doubles, or arrays of bytes, floats or <see cref="Iq"/>.</remarks>
internal sealed record Packet(ReadOnlyMemory<byte> Bytes, IReadOnlyDictionary<string, object> Metadata)
{
    public Packet(ReadOnlyMemory<byte> bytes)
        : this(bytes, ReadOnlyDictionary<string, object>.Empty) { }
}

/// <summary>Packets to transmit. Calls block, and one thread uses the object at a time.</summary>
internal interface IPacketSource : IDisposable
{
    /// <summary>Messages that were not packets. Each was skipped, with a warning.</summary>
    long Rejected { get; }

    /// <summary>The next packet, or null on a timeout.</summary>
    Packet? Read(TimeSpan timeout);
}

/// <summary>Where received packets go. One thread uses the object at a time.</summary>
internal interface IPacketSink : IDisposable
{
    /// <summary>Never waits. False means that the packet was dropped, because the reader is absent or behind.</summary>
    bool TryWrite(Packet packet);

    /// <summary>Waits until disposing can no longer lose a packet that was taken.</summary>
    void Flush(CancellationToken cancel) { }
}
