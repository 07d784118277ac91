using Microsoft.Extensions.Logging;
using Radio.Streaming;
using Radio.Transports;

namespace Radio.Link;

/// <summary>The open radio, sockets and interfaces of a transceiver.</summary>
internal sealed class LinkEndpoints : IDisposable
{
    /// <summary>Opens everything, or nothing.</summary>
    public LinkEndpoints(LinkSettings settings, StandIns? standIns, ILogger logger)
    {
        var bridge = new EthernetBridge();
        double sampleRate = settings.Receiver.SampleRate;
        try
        {
            PacketSource = settings.PacketsIn?.Open(Endpoints.OpenPacketSource, sampleRate, logger)
                ?? standIns?.Traffic;
            PacketSource = IsTap(settings.PacketsIn) ? bridge.Wrap(PacketSource!) : PacketSource;
            PacketSink = settings.PacketsOut?.Open(Endpoints.OpenPacketSink, sampleRate, logger);
            PacketSink = IsTap(settings.PacketsOut) ? bridge.Wrap(PacketSink!) : PacketSink;
            Samples = standIns is null
                ? SampleLink.Open(settings.Samples, logger)
                : new(standIns.Sink, standIns.Source);
        }
        catch
        {
            PacketSource?.Dispose();
            PacketSink?.Dispose();
            throw;
        }
    }

    public SampleLink Samples { get; }

    public IPacketSource? PacketSource { get; }

    public IPacketSink? PacketSink { get; }

    public void CloseTransmitSide()
    {
        Samples.Sink?.Dispose();
        PacketSource?.Dispose();
    }

    public void CloseReceiveSide()
    {
        Samples.Source?.Dispose();
        PacketSink?.Dispose();
    }

    public void Dispose()
    {
        Samples.Dispose();
        PacketSource?.Dispose();
        PacketSink?.Dispose();
    }

    private static bool IsTap(NamedAddress? address) =>
        address is not null && EndpointAddress.Parse(address.Text, address.SettingName).Scheme == "tap";
}
