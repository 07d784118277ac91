using Radio.Phy;
using Radio.Transports;

namespace Radio.Link;

/// <summary>Hands received frames to a packet sink: the bytes without the FCS, and the measurements as metadata.</summary>
internal sealed class PacketOutput(IPacketSink sink, bool waitWhenFull, bool withConstellation, WarningLog log)
{
    public const string FcsOkKey = "fcs_ok";
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(2);

    public Tally Delivered { get; } = new();

    public Tally Dropped { get; } = new();

    /// <summary><paramref name="giveUp"/> ends a wait for a reader that is behind.</summary>
    public void Write(ReceivedFrame frame, CancellationToken giveUp)
    {
        var packet = new Packet(frame.Psdu[..Math.Max(frame.Psdu.Length - TransmitPipeline.FcsLength, 0)], Metadata(frame));
        while (!sink.TryWrite(packet))
        {
            if (!waitWhenFull || giveUp.WaitHandle.WaitOne(RetryInterval))
            {
                Dropped.Add();
                log.Warn("dropped a packet, because its reader is absent or behind.");
                return;
            }
        }

        Delivered.Add();
    }

    private Dictionary<string, object> Metadata(ReceivedFrame frame)
    {
        var metadata = new Dictionary<string, object>(9)
        {
            [TransmitPipeline.ModeKey] = frame.Mode.ToString(),
            ["sample"] = frame.Sample,
            [FcsOkKey] = frame.FcsOk,
            ["snr_db"] = frame.SnrDb,
            ["evm_db"] = frame.EvmDb,
            ["cfo_hz"] = frame.CfoHz,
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
