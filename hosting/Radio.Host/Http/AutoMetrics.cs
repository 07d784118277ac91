using Prometheus;
using Radio.Adaptation.Turns;
using Radio.Host.Daemon;

namespace Radio.Host.Http;

/// <summary>The metrics of the mode auto. They appear with it, and the gauges fall to 0 when it is left.</summary>
internal sealed class AutoMetrics(MetricFactory factory)
{
    private static readonly (string Name, string Help, Func<TurnTotals, long> Read)[] Totals =
    [
        ("turns", "Turns taken.", totals => totals.Turns),
        ("timeouts", "Turns whose reply did not come in time.", totals => totals.Timeouts),
        ("acknowledged_packets", "Packets that the peer acknowledged.", totals => totals.AcknowledgedPackets),
        ("acknowledged_bytes", "Bytes of those packets.", totals => totals.AcknowledgedBytes),
        ("retransmitted_packets", "Attempts after a packet's first.", totals => totals.RetransmittedPackets),
        ("abandoned_packets", "Packets given up.", totals => totals.AbandonedPackets),
        ("received_packets", "Packets from the peer, passed on in order.", totals => totals.ReceivedPackets),
        ("received_bytes", "Bytes of those packets.", totals => totals.ReceivedBytes),
        ("ignored_frames", "Link frames that were malformed or not from the peer.", totals => totals.IgnoredFrames),
        ("peers", "Times a station was taken as the peer.", totals => totals.Peers),
    ];

    private static readonly (string Name, string Help, Func<AutoStatus, double> Read)[] Gauges =
    [
        ("connected", "1 while the peer answers.", auto => auto.Connected ? 1 : 0),
        ("round_trip_seconds", "From the end of a turn to its reply.", auto => auto.RoundTripMs / 1e3),
        ("margin_db", "How much worse than reported the channel is taken to be.", auto => auto.MarginDb),
        ("sending_rate_mbps", "Rate of the last data frame sent.", auto => auto.Sending.RateMbps),
        ("sending_goodput_mbps", "Recent goodput to the peer.", auto => auto.Sending.GoodputMbps),
        ("receiving_rate_mbps", "Rate of the last data frame received.", auto => auto.Receiving.RateMbps),
        ("receiving_goodput_mbps", "Recent goodput from the peer.", auto => auto.Receiving.GoodputMbps),
    ];

    private bool shown;

    public void Fill(AutoStatus? auto)
    {
        shown |= auto is not null;
        foreach ((string name, string help, Func<AutoStatus, double> read) in shown ? Gauges : [])
        {
            factory.CreateGauge($"radio_auto_{name}", help).Set(auto is null ? 0 : read(auto));
        }

        foreach ((string name, string help, Func<TurnTotals, long> read) in auto is null ? [] : Totals)
        {
            factory.CreateCounter($"radio_auto_{name}_total", help).IncTo(read(auto!.Totals));
        }
    }
}
