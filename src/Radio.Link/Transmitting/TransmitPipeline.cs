using Radio.Phy;
using Radio.Streaming;

namespace Radio.Link;

/// <summary>
/// Sends each packet as a frame, on one thread. A slow sink holds the packets back in their source's
/// own bounded queue. It starts at once; the source and sink stay their owner's to dispose.
/// </summary>
internal sealed class TransmitPipeline : SendingPipeline
{
    public const string ModeKey = "mode";
    public const int MaxPacketLength = Mode.MaxPsduLength - Fcs.Length;
    private const int ModesRemembered = 64;

    private readonly FrameWriter? writer;
    private readonly TransmitTotals totals;
    private readonly WarningLog log;
    private readonly Dictionary<string, Mode> modes = [];
    private readonly byte[] psdu = new byte[Mode.MaxPsduLength];

    /// <summary>
    /// With no <paramref name="sink"/>, transmission is off: packets are dropped, so that old ones are not sent when it
    /// comes on.
    /// </summary>
    public TransmitPipeline(
        IPacketSource source,
        ISampleSink? sink,
        TransmitSettings settings,
        TransmitTotals totals,
        WarningLog log
    )
        : base(settings)
    {
        writer = sink is null ? null : new(sink, totals, Abandoned);
        this.totals = totals;
        this.log = log;
        Completion = Worker.Start("radio transmit", () => Run(source));
    }

    public override Task Completion { get; }

    private void Run(IPacketSource source)
    {
        while (!Stopping || Draining)
        {
            // Packets that are already waiting share a burst, since some radios pad each burst by milliseconds.
            bool inBurst = writer is { InBurst: true };
            if (source.Read(inBurst ? TimeSpan.Zero : Worker.PollInterval) is Packet packet)
            {
                totals.DroppedPackets.Add(TrySend(packet) ? 0 : 1);
            }
            else if (inBurst)
            {
                writer!.EndBurst();
            }
            else if (Stopping)
            {
                return;
            }
        }

        writer?.EndBurst();
    }

    private bool TrySend(Packet packet)
    {
        if (writer is null)
        {
            log.Warn("dropped a packet, because transmission is off.");
            return false;
        }

        try
        {
            return Send(writer, packet, Settings);
        }
        catch (BadInputException error)
        {
            writer.EndBurst();
            log.Warn($"dropped a packet: {error.Message}");
            return false;
        }
    }

    private bool Send(FrameWriter output, Packet packet, TransmitSettings current)
    {
        if (packet.Bytes.Length > MaxPacketLength)
        {
            throw new BadInputException($"its {packet.Bytes.Length} bytes are over the limit of {MaxPacketLength}.");
        }

        Mode mode = ModeOf(packet) ?? current.Mode;
        Span<byte> bytes = psdu.AsSpan(0, packet.Bytes.Length + Fcs.Length);
        packet.Bytes.Span.CopyTo(bytes);
        Fcs.Write(bytes);
        return output.Write(mode, bytes, current);
    }

    private Mode? ModeOf(Packet packet)
    {
        if (!packet.Metadata.TryGetValue(ModeKey, out object? value))
        {
            return null;
        }

        string text = value as string ?? throw new BadInputException($"its '{ModeKey}' is not text (a PMT symbol).");
        if (!modes.TryGetValue(text, out Mode? mode))
        {
            if (modes.Count == ModesRemembered)
            {
                modes.Clear();
            }

            modes[text] = mode = Mode.Parse(text);
        }

        return mode;
    }
}
