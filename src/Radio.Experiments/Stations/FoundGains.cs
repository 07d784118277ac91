using Radio.Soapy;

namespace Radio.Experiments;

/// <summary>The levels of a run with a peer mean something only at the gains that it found.</summary>
internal static class FoundGains
{
    /// <summary>The settings with the stations' gains, or with those that the <paramref name="given"/> plan fixed.</summary>
    public static RadioSettings Apply(RadioSettings radio, ExperimentPlan given, IReadOnlyList<StationRecord> stations)
    {
        if (stations is not [StationRecord sender, StationRecord listener] || (sender.Peer ?? listener.Peer) is null)
        {
            return radio;
        }

        return radio
            .WithTxGain(Found(sender, given.KeepsTxGain ? given.Radio.GivenTxGain : null))
            .WithRxGain(Found(listener, given.Radio.GivenRxGain));
    }

    private static RadioGain? Found(StationRecord station, RadioGain? given) =>
        given ?? (station.GainDb is double db ? new(db) : null);
}
