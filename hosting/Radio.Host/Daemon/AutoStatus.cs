using Radio.Adaptation.Turns;
using Radio.Link;

namespace Radio.Host.Daemon;

/// <summary>The state of a link in the mode auto.</summary>
internal sealed record AutoStatus(bool Connected, double RoundTripMs, double MarginDb)
{
    public required Flow Sending { get; init; }

    public required Flow Receiving { get; init; }

    public required TurnTotals Totals { get; init; }

    /// <summary>Null in any other mode.</summary>
    public static AutoStatus? Of(Transceiver link) =>
        link.Station is StationView station
            ? new(station.Connected, station.RoundTripMs, station.MarginDb)
            {
                Sending = station.Sending,
                Receiving = station.Receiving,
                Totals = link.Turns,
            }
            : null;
}
