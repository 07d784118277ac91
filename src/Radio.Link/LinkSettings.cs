using Microsoft.Extensions.Logging;
using Radio.Adaptation.Turns;
using Radio.Files;
using Radio.Phy;
using Radio.Soapy;
using Radio.Streaming;

namespace Radio.Link;

/// <summary>An address or path, and the setting to name in messages about it.</summary>
internal sealed record NamedAddress(string Text, string SettingName)
{
    public T Open<T>(Func<string, EndpointContext, T> open, double sampleRate, ILogger logger) =>
        open(Text, new(SettingName, sampleRate, logger));
}

/// <summary>
/// What takes the place of a radio when there is none: a channel to write to and read from, and packets for when
/// nothing else supplies them.
/// </summary>
internal sealed record StandIns(ISampleSink Sink, ISampleSource Source, IPacketSource Traffic);

/// <summary>The settings that can change while a transceiver runs. Null leaves one as it is.</summary>
internal sealed record LinkChange(
    Mode? Mode = null,
    double? BackOffDb = null,
    bool? Transmit = null,
    double? Frequency = null,
    RadioGain? RxGain = null,
    RadioGain? TxGain = null
)
{
    /// <summary>Takes the place of <see cref="Mode"/>.</summary>
    public AutoMode? Auto { get; init; }
}

/// <summary>How a <see cref="Transceiver"/> starts.</summary>
internal sealed record LinkSettings(ReceiverOptions Receiver, TransmitSettings Transmitter)
{
    public NamedAddress? IqIn { get; init; }

    /// <summary>What <see cref="IqIn"/> says of itself, if it is a file.</summary>
    public RecordingLayout? Recorded { get; init; }

    public NamedAddress? IqOut { get; init; }

    public NamedAddress? PacketsIn { get; init; }

    public NamedAddress? PacketsOut { get; init; }

    public NamedAddress? Record { get; init; }

    public NamedAddress? Pcap { get; init; }

    /// <summary>Takes the place of both IQ addresses.</summary>
    public RadioSettings? Radio { get; init; }

    public double? MaxTxGain { get; init; }

    /// <summary>The channel's centre. Without a radio this only labels recordings and captures.</summary>
    public double? Frequency { get; init; }

    public bool Transmit { get; init; } = true;

    /// <summary>Fill the time between frames with zeros.</summary>
    public bool Continuous { get; init; }

    /// <summary>Under overload, drop samples and packets rather than hold their sender back.</summary>
    public bool DropWhenFull { get; init; } = true;

    public int Threads { get; init; } = new ReceivePipelineOptions().Threads;

    public SampleLinkSettings Samples =>
        new(Receiver.SampleRate)
        {
            IqIn = IqIn,
            IqOut = IqOut,
            Radio = Radio,
            Offset = Receiver.Offset,
            MaxTxGain = MaxTxGain,
            Continuous = Continuous,
        };

    public void RequireBothDirections()
    {
        if ((IqIn is null) != (IqOut is null))
        {
            string missing = IqIn is null ? "--iq-in" : "--iq-out";
            throw new BadInputException($"The mode auto both sends and listens, so it needs {missing} too.");
        }
    }
}
