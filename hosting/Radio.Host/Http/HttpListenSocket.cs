using System.Net;
using System.Net.Sockets;
using Radio.Host.Daemon;

namespace Radio.Host.Http;

/// <summary>The web server's port, taken before anything else starts.</summary>
internal sealed class HttpListenSocket : IDisposable
{
    public HttpListenSocket(HttpSettings settings)
    {
        Settings = settings;
        try
        {
            Socket = Listen(settings.EndPoint);
        }
        catch (SocketException error)
            when (settings.IsDefault && error.SocketErrorCode == SocketError.AddressAlreadyInUse)
        {
            // Two daemons on one PC are common, and nobody asked for this port.
            Socket = Listen(new(settings.EndPoint.Address, 0));
            Warnings = [$"The dashboard's usual port {settings.EndPoint.Port} is in use, so it has taken a free one."];
        }
        catch (SocketException error)
        {
            string place = $"{settings.SettingName}: cannot listen on http://{settings.EndPoint}";
            throw error.SocketErrorCode switch
            {
                SocketError.AddressAlreadyInUse => new RunFailedException(
                    $"{place}: the port is already in use.",
                    error
                ),
                SocketError.AddressNotAvailable => new RunFailedException(
                    $"{place}: this machine has no such address.",
                    error
                ),
                _ => new RunFailedException($"{place}: {error.Message}.", error),
            };
        }

        Url = $"http://{Socket.LocalEndPoint}/";
    }

    public HttpSettings Settings { get; }

    public Socket Socket { get; }

    public string Url { get; }

    public IReadOnlyList<string> Warnings { get; } = [];

    public void Dispose() => Socket.Dispose();

    private static Socket Listen(IPEndPoint place)
    {
        var socket = new Socket(place.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            socket.Bind(place);
            socket.Listen();
            return socket;
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }
}
