using Radio.Phy;

namespace Radio.Adaptation.Turns;

/// <summary>A packet from the peer, and the frame that brought it.</summary>
internal sealed record ArrivedPacket(ReadOnlyMemory<byte> Bytes, ReceivedFrame Frame);

/// <summary>Passes the peer's packets on once each and in order, holding those that come before their turn.</summary>
internal sealed class ReceiveWindow
{
    private const int Capacity = SendWindow.Capacity;

    private readonly ArrivedPacket?[] held = new ArrivedPacket?[Capacity];
    private ushort next;

    public void Add(ushort number, ArrivedPacket packet, List<ArrivedPacket> released)
    {
        if ((ushort)(number - next) < Capacity)
        {
            held[number % Capacity] = packet;
            ReleaseRun(released);
        }
    }

    /// <summary>
    /// Takes the sender's word for which packets may still come. Each control frame sets this afresh, so a false one
    /// misleads only until the next.
    /// </summary>
    public void Follow(ushort oldest, ushort end, List<ArrivedPacket> released)
    {
        if ((ushort)(oldest - next) <= Capacity)
        {
            while (next != oldest)
            {
                Advance(released);
            }
        }
        else if ((ushort)(next - oldest) > (ushort)(end - oldest))
        {
            Array.Clear(held);
            next = oldest;
        }

        for (int unsent = (ushort)(end - next); unsent < Capacity; unsent++)
        {
            held[(next + unsent) % Capacity] = null;
        }

        ReleaseRun(released);
    }

    /// <summary>Passes on what a former peer left, and starts on a new one's numbers.</summary>
    public void Restart(ushort oldest, List<ArrivedPacket> released)
    {
        for (int i = 0; i < Capacity; i++)
        {
            Advance(released);
        }

        next = oldest;
    }

    public Acknowledgement Acknowledge()
    {
        Span<byte> bitmap = stackalloc byte[Capacity / 8];
        for (int place = 0; place < Capacity; place++)
        {
            bitmap[place / 8] |= (byte)(held[(next + place) % Capacity] is null ? 0 : 1 << (place % 8));
        }

        return new(next, bitmap.TrimEnd((byte)0).ToArray());
    }

    private void ReleaseRun(List<ArrivedPacket> released)
    {
        while (held[next % Capacity] is not null)
        {
            Advance(released);
        }
    }

    private void Advance(List<ArrivedPacket> released)
    {
        if (held[next % Capacity] is ArrivedPacket packet)
        {
            released.Add(packet);
        }

        held[next++ % Capacity] = null;
    }
}
