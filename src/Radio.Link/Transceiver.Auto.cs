using Radio.Adaptation.Turns;
using Radio.Phy;
using Radio.Phy.Formats;

namespace Radio.Link;

// The mode auto, in which the two directions are one conversation.
internal sealed partial class Transceiver
{
    private readonly MapMemory maps = new();
    private readonly TurnTotals turns = new();
    private readonly bool loopsBack;
    private volatile AutoLink? auto;

    /// <summary>Null unless the mode is auto.</summary>
    public StationView? Station => auto?.View();

    /// <summary>Of all the time spent in the mode auto.</summary>
    public TurnTotals Turns => turns with { };

    private TransmitSettings WithMode(LinkChange change)
    {
        if (change.Auto is not AutoMode wanted)
        {
            return change.Mode is null ? Transmitter : Transmitter.With(change.Mode);
        }

        settings.RequireBothDirections();
        return Transmitter.With(wanted, settings.Receiver);
    }

    // The receiver runs on meanwhile. The peer takes the new station for a restarted one.
    private void Follow(TransmitSettings transmitter)
    {
        AutoLink? former = auto;
        auto = transmitter.Auto is AutoMode mode ? NewLink(mode, transmitter) : null;
        former?.Abandon();
    }

    private AutoLink NewLink(AutoMode mode, TransmitSettings transmitter)
    {
        AutoWarmUp.Run(mode);
        double width = transmitter.SamplingOf(transmitter.Mode).Width;
        var station = new StationSettings(mode, width, transmitter.SampleRate, maps)
        {
            GapSeconds = transmitter.Gap / transmitter.SampleRate,
        };
        return new(station, turns, playsPeer: loopsBack);
    }

    private void Deliver(ReceivedFrame frame)
    {
        if (auto is AutoLink link && frame.OffsetHz == settings.Receiver.Offset && LinkFrame.IsMarked(frame))
        {
            link.Hear(frame).ForEach(packet => Outputs.Packets?.Write(packet.Frame, packet.Bytes));
            Outputs.Note(frame);
        }
        else
        {
            Outputs.Deliver(frame);
        }
    }

    private SendingPipeline? NewTransmitPipeline()
    {
        if (auto is not null && CanTransmit)
        {
            return new TurnPipeline(auto, endpoints, Transmitter, Sent, transmitLog);
        }

        return endpoints.PacketSource is null
            ? null
            : new TransmitPipeline(
                endpoints.PacketSource,
                Transmit ? endpoints.Samples.Sink : null,
                Transmitter,
                Sent,
                transmitLog
            );
    }

    // Packets get through only while acknowledgements do, so this comes before the receiver stops.
    private void FinishTurns()
    {
        if (transmitting is TurnPipeline pipeline)
        {
            pipeline.Completion.Join(2 * Moment);
            pipeline.Stop(drain: false);
        }
    }
}
