using System.Text.Json.Serialization;
using Radio.Soapy;

namespace Radio.Experiments;

/// <summary>One end of the link, with its radio's settings as read back. The radio's fields are null without one.</summary>
internal sealed record StationRecord(ExperimentRole Role, double SampleRate)
{
    /// <summary>The daemon's address, if this end was on another PC.</summary>
    public string? Peer { get; init; }

    public string? Driver { get; init; }

    public string? Hardware { get; init; }

    public string? Serial { get; init; }

    /// <summary>The channel's centre. The radio itself is tuned <see cref="Offset"/> below it.</summary>
    public double? Frequency { get; init; }

    public double Offset { get; init; }

    /// <summary>The gains that the run was allowed to set.</summary>
    public double? MinGainDb { get; init; }

    public double? MaxGainDb { get; init; }

    public RadioSettings? Settings { get; init; }

    public double? GainDb => Role == ExperimentRole.Transmit ? Settings?.TxGain : Settings?.RxGain;

    [JsonIgnore]
    public string Text
    {
        get
        {
            string role = Role == ExperimentRole.Transmit ? "Transmitter" : "Receiver";
            string place = Peer is null ? "" : $" at {Peer}";
            string serial = Serial is null ? "" : $", serial {Serial}";
            return Settings is null
                ? $"{role}{place}: no radio, {SampleRate / 1e6:0.###} MS/s"
                : $"{role}{place}: {Hardware} ({Driver}{serial}), {Frequency / 1e6:0.###} MHz, "
                    + $"{SampleRate / 1e6:0.###} MS/s, gain {GainDb:0.##} dB";
        }
    }
}
