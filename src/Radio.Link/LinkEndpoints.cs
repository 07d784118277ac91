using Microsoft.Extensions.Logging;
using Radio.Transports;
using Radio.Transports.Soapy;

namespace Radio.Link;

/// <summary>The open radio, sockets and interfaces of a transceiver.</summary>
internal sealed class LinkEndpoints : IDisposable
{
    private readonly LinkSettings settings;

    /// <summary>Opens everything, or nothing.</summary>
    public LinkEndpoints(LinkSettings settings, StandIns? standIns, ILogger logger)
    {
        this.settings = settings;
        var bridge = new EthernetBridge();
        try
        {
            PacketSource = Open(settings.PacketsIn, Endpoints.OpenPacketSource) ?? standIns?.Traffic;
            PacketSource = IsTap(settings.PacketsIn) ? bridge.Wrap(PacketSource!) : PacketSource;
            PacketSink = Open(settings.PacketsOut, Endpoints.OpenPacketSink);
            PacketSink = IsTap(settings.PacketsOut) ? bridge.Wrap(PacketSink!) : PacketSink;
            Radio = settings.Radio is null ? null : SoapyRadio.Open(settings.Radio, logger);
            SampleSource = Radio?.OpenReceiver() ?? Open(settings.IqIn, Endpoints.OpenSampleSource) ?? standIns?.Source;
            SampleSink = Filled(Open(settings.IqOut, Endpoints.OpenSampleSink)) ?? standIns?.Sink;
            KeyRadio(settings.Transmit);
        }
        catch
        {
            Dispose();
            throw;
        }

        T? Open<T>(NamedAddress? address, Func<string, EndpointContext, T> open)
            where T : class =>
            address is null ? null : open(address.Text, new(address.SettingName, settings.Receiver.SampleRate, logger));
    }

    public SoapyRadio? Radio { get; }

    public ISampleSource? SampleSource { get; }

    /// <summary>A radio has one only while transmission is on.</summary>
    public ISampleSink? SampleSink { get; private set; }

    public IPacketSource? PacketSource { get; }

    public IPacketSink? PacketSink { get; }

    /// <summary>Opens or closes a radio's transmit stream. Nothing may be writing to it.</summary>
    public void KeyRadio(bool on)
    {
        if (Radio is not null && on != SampleSink is not null)
        {
            SampleSink?.Dispose();
            SampleSink = null;
            SampleSink = on ? Filled(Radio.OpenTransmitter()) : null;
        }
    }

    public void CloseTransmitSide()
    {
        SampleSink?.Dispose();
        PacketSource?.Dispose();
    }

    public void CloseReceiveSide()
    {
        SampleSource?.Dispose();
        PacketSink?.Dispose();
    }

    public void Dispose()
    {
        CloseTransmitSide();
        CloseReceiveSide();
        Radio?.Dispose();
    }

    private static bool IsTap(NamedAddress? address) =>
        address is not null && EndpointAddress.Parse(address.Text, address.SettingName).Scheme == "tap";

    private ISampleSink? Filled(ISampleSink? sink) =>
        settings.Continuous && sink is not (null or ContinuousSink)
            ? new ContinuousSink(sink, settings.Receiver.SampleRate)
            : sink;
}
