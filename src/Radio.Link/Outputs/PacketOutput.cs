using Radio.Phy;
using Radio.Streaming;

namespace Radio.Link;

/// <summary>Hands received frames to a packet sink: the bytes without the FCS, and the measurements as metadata.</summary>
internal sealed class PacketOutput(IPacketSink sink, bool waitWhenFull, bool withConstellation, WarningLog log)
{
    public const string FcsOkKey = "fcs_ok";
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(2);

    public Tally Delivered { get; } = new();

    public Tally Dropped { get; } = new();

    /// <summary>While this is set, a packet that its reader does not take at once is dropped, whatever the policy.</summary>
    public bool Hurry { get; set; }

    public void Write(ReceivedFrame frame) => Write(frame, frame.Psdu[..Math.Max(frame.Psdu.Length - Fcs.Length, 0)]);

    /// <summary>For one of several packets that a frame carried.</summary>
    public void Write(ReceivedFrame frame, ReadOnlyMemory<byte> bytes)
    {
        var packet = new Packet(bytes, Metadata(frame));
        while (!sink.TryWrite(packet))
        {
            if (!waitWhenFull || Hurry)
            {
                Dropped.Add();
                log.Warn("dropped a packet, because its reader is absent or behind.");
                return;
            }

            Thread.Sleep(RetryInterval);
        }

        Delivered.Add();
    }

    private Dictionary<string, object> Metadata(ReceivedFrame frame)
    {
        var metadata = new Dictionary<string, object>(10)
        {
            [TransmitPipeline.ModeKey] = frame.Mode.ToString(),
            ["sample"] = frame.Sample,
            [FcsOkKey] = frame.FcsOk,
            ["snr_db"] = frame.SnrDb,
            ["evm_db"] = frame.EvmDb,
            ["cfo_hz"] = frame.CfoHz,
            ["offset_hz"] = frame.OffsetHz,
            ["sfo_ppm"] = frame.SamplingOffsetPpm,
            ["level_db"] = frame.LevelDb,
        };
        if (withConstellation)
        {
            metadata["constellation"] = frame.Constellation;
        }

        return metadata;
    }
}
