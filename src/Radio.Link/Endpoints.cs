using System.Net;
using System.Net.Sockets;
using Radio.Files;
using Radio.Streaming;
using Radio.Transports;
using Radio.Transports.Packets;
using Radio.Transports.ZeroMq;

namespace Radio.Link;

/// <summary>
/// Opens the transport that an address names. A wrong address is a <see cref="BadInputException"/>, which the Check
/// methods find without opening anything; a port in use is a <see cref="RunFailedException"/>.
/// </summary>
internal static class Endpoints
{
    public static ISampleSource OpenSampleSource(string address, EndpointContext context) =>
        SampleSource(address, context.SettingName)(context);

    public static ISampleSink OpenSampleSink(string address, EndpointContext context) =>
        SampleSink(address, context.SettingName)(context);

    public static IPacketSource OpenPacketSource(string address, EndpointContext context) =>
        PacketSource(address, context.SettingName)(context);

    public static IPacketSink OpenPacketSink(string address, EndpointContext context) =>
        PacketSink(address, context.SettingName)(context);

    public static void CheckSampleSource(string address, string settingName) => SampleSource(address, settingName);

    public static void CheckSampleSink(string address, string settingName) => SampleSink(address, settingName);

    public static void CheckPacketSource(string address, string settingName) => PacketSource(address, settingName);

    public static void CheckPacketSink(string address, string settingName) => PacketSink(address, settingName);

    /// <summary>Whether the address is a file or standard stream, which can wait for its reader, rather than a live peer.</summary>
    public static bool IsFile(string address) =>
        EndpointAddress.Parse(address, "address").Scheme == EndpointAddress.FileScheme;

    /// <summary>A ZeroMQ address on this machine whose port is free just now.</summary>
    public static string FreeLoopbackAddress()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return $"tcp://{listener.LocalEndpoint}";
    }

    private static Func<EndpointContext, ISampleSource> SampleSource(string text, string settingName)
    {
        var address = EndpointAddress.Parse(text, settingName);
        switch (address.Scheme)
        {
            case "tcp" or EndpointAddress.IpcScheme:
                var settings = ZmqSettings.Parse(address, output: false, samples: true);
                return context => new ZmqSampleSource(settings, context);
            case EndpointAddress.FileScheme:
                ReadingOptions options = FileAddress.ReadingOf(address);
                return context => FileAddress.Open(address.Target, options, context);
            default:
                throw NotForSamples(address);
        }
    }

    private static Func<EndpointContext, ISampleSink> SampleSink(string text, string settingName)
    {
        var address = EndpointAddress.Parse(text, settingName);
        switch (address.Scheme)
        {
            case "tcp" or EndpointAddress.IpcScheme:
                var settings = ZmqSettings.Parse(address, output: true, samples: true);
                return context =>
                    settings.Continuous
                        ? new ContinuousSink(new ZmqSampleSink(settings, context), context.SampleRate)
                        : new ZmqSampleSink(settings, context);
            case EndpointAddress.FileScheme:
                SampleFormat format = RecordingNames.ChooseFormat(address.Target, FileAddress.WrittenFormat(address));
                return context => new IqFileWriter(
                    address.Target,
                    format,
                    context.SampleRate,
                    frequency: null,
                    new WarningLog(context).WarnAlways
                );
            default:
                throw NotForSamples(address);
        }
    }

    private static Func<EndpointContext, IPacketSource> PacketSource(string text, string settingName)
    {
        var address = EndpointAddress.Parse(text, settingName);
        switch (address.Scheme)
        {
            case "tcp" or EndpointAddress.IpcScheme:
                var settings = ZmqSettings.Parse(address, output: false, samples: false);
                return context => new ZmqPacketSource(settings, new WarningLog(context));
            case "udp":
                address.Options();
                address.HostAndPort();
                return context => new UdpEndpoint(address, context, listen: true);
            case "tap":
                TapEndpoint.Check(address);
                return _ => new TapEndpoint(address);
            default:
                throw NotForPackets(address);
        }
    }

    private static Func<EndpointContext, IPacketSink> PacketSink(string text, string settingName)
    {
        var address = EndpointAddress.Parse(text, settingName);
        switch (address.Scheme)
        {
            case "tcp" or EndpointAddress.IpcScheme:
                var settings = ZmqSettings.Parse(address, output: true, samples: false);
                return context => new ZmqPacketSink(settings, context);
            case "udp":
                address.Options();
                address.HostAndPort();
                return context => new UdpEndpoint(address, context, listen: false);
            case "tap":
                TapEndpoint.Check(address);
                return _ => new TapEndpoint(address);
            default:
                throw NotForPackets(address);
        }
    }

    private static BadInputException NotForSamples(EndpointAddress address) =>
        address.Mistake(
            $"samples cannot travel over {address.Scheme}://. Give tcp://HOST:PORT or ipc://PATH for ZeroMQ, a file, or - for a pipe."
        );

    private static BadInputException NotForPackets(EndpointAddress address) =>
        address.Mistake(
            $"'{address.Text}' is not a packet address. Give tcp://HOST:PORT or ipc://PATH for ZeroMQ, udp://HOST:PORT or tap://NAME."
        );
}
