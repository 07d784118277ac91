using Radio.Adaptation.Turns;
using Radio.Streaming;

namespace Radio.Link;

/// <summary>
/// The transmit side of the mode auto: one thread hands packets to the link while it has room, and another sends its
/// turns. Without a packet source it only answers the peer. The source and sink stay their owner's to dispose.
/// </summary>
internal sealed class TurnPipeline : SendingPipeline
{
    private readonly AutoLink link;
    private readonly TransmitTotals totals;
    private readonly WarningLog log;

    public TurnPipeline(
        AutoLink link,
        LinkEndpoints endpoints,
        TransmitSettings settings,
        TransmitTotals totals,
        WarningLog log
    )
        : base(settings)
    {
        (this.link, this.totals, this.log) = (link, totals, log);
        var writer = new FrameWriter(endpoints.Samples.Sink!, totals, Abandoned);

        // A radio that is kept fed with zeros never turns round.
        bool halfDuplex = endpoints.Samples is { Radio.Device.FullDuplex: false, Sink: not ContinuousSink };
        Task reading = endpoints.PacketSource is IPacketSource source
            ? Start("radio packets", () => Read(source))
            : Task.CompletedTask;
        Completion = Task.WhenAll(reading, Start("radio transmit", () => Send(writer, halfDuplex, reading)));
    }

    public override Task Completion { get; }

    // A thread that fails ends the other, so that the failure is seen.
    private Task Start(string name, Action work) => Worker.Start(name, work, onFailure: () => Stop(drain: false));

    private void Read(IPacketSource source)
    {
        while (!Stopping || Draining)
        {
            if (!link.AwaitRoom(Worker.PollInterval))
            {
                continue;
            }

            switch (source.Read(Worker.PollInterval))
            {
                case { Bytes.Length: > DataFrame.MaxPacketLength and int length }:
                    totals.DroppedPackets.Add();
                    log.Warn(
                        $"dropped a packet: its {length} bytes are over the limit of {DataFrame.MaxPacketLength} in the mode auto."
                    );
                    break;
                case Packet packet:
                    link.Offer(packet.Bytes);
                    break;
                case null when Stopping:
                    return;
            }
        }
    }

    private void Send(FrameWriter writer, bool halfDuplex, Task reading)
    {
        while (!Stopping || (Draining && !(reading.IsCompleted && link.IsIdle)))
        {
            if (link.AwaitFrame(Worker.PollInterval) is not OutgoingFrame frame)
            {
                continue;
            }

            writer.Write(frame.Mode, frame.Psdu, Settings);
            if (frame.EndsTurn)
            {
                EndTurn(writer, halfDuplex);
            }
        }

        writer.EndBurst();
    }

    private void EndTurn(FrameWriter writer, bool halfDuplex)
    {
        writer.EndBurst(awaitSent: halfDuplex);
        if (halfDuplex)
        {
            link.TurnedRound();
        }

        if (link.HasGivenUp)
        {
            log.Warn("dropping packets, because no peer answers. It needs --mode auto too, and must be transmitting.");
        }
    }
}
