using System.Net;
using System.Net.Sockets;
using Radio.Transports.ZeroMq.Wire;

namespace Radio.Transports.ZeroMq;

/// <summary>The TCP port or Unix socket that an address names, and the plain sockets that reach it.</summary>
internal sealed class ZmqPlace
{
    private const int UnixConnectMilliseconds = 500;
    private readonly ZmqSettings settings;
    private readonly EndPoint place;

    public ZmqPlace(ZmqSettings settings)
    {
        this.settings = settings;
        place = IsUnix ? UnixSockets.Place(settings.Address.Target) : settings.Address.Resolve();
        if (IsUnix && UnixSockets.Obstacle(settings.Address.Target) is string obstacle)
        {
            throw Failure(obstacle, null);
        }
    }

    public string Name => IsUnix ? settings.Address.Text : $"tcp://{place}";

    private bool IsUnix => settings.Address.Scheme == EndpointAddress.IpcScheme;

    public Socket NewSocket()
    {
        var socket = new Socket(
            place.AddressFamily,
            SocketType.Stream,
            IsUnix ? ProtocolType.Unspecified : ProtocolType.Tcp
        );
        if (place.AddressFamily == AddressFamily.InterNetworkV6)
        {
            socket.DualMode = true;
        }

        return socket;
    }

    /// <summary>Disposing the listener also removes a Unix socket's file.</summary>
    public Socket Listen()
    {
        Socket? listener = null;
        try
        {
            if (IsUnix)
            {
                UnixSockets.RemoveIfStale(settings.Address.Target);
            }

            listener = NewSocket();
            listener.Bind(place);
            listener.Listen();
            return listener;
        }
        catch (Exception error) when (error is SocketException or IOException or UnauthorizedAccessException)
        {
            listener?.Dispose();
            string inUse =
                $"the {(IsUnix ? "socket" : "port")} is already in use. If the other end binds it, add ?bind=false.";
            throw Failure(
                error is SocketException { SocketErrorCode: SocketError.AddressAlreadyInUse } ? inUse : error.Message,
                error
            );
        }
    }

    /// <exception cref="SocketException">Nobody listens there.</exception>
    public void Connect(Socket socket)
    {
        // Closing a Unix socket does not end its wait for a listener whose backlog is full.
        socket.SendTimeout = IsUnix ? UnixConnectMilliseconds : 0;
        socket.Connect(place);
        socket.SendTimeout = 0;

        // TCP joins a socket to itself if the kernel happens to give it the very port that it calls.
        if (!IsUnix && place.Equals(socket.LocalEndPoint))
        {
            throw new SocketException((int)SocketError.ConnectionRefused);
        }
    }

    public string NamePeer(Socket connection) =>
        IsUnix ? $"process {UnixSockets.PeerProcess(connection)} on {Name}" : $"{connection.RemoteEndPoint}";

    private RunFailedException Failure(string cause, Exception? error) =>
        new(
            $"{settings.Address.SettingName}: cannot {(settings.Bind ? "listen on" : "connect to")} {Name}: {cause}",
            error
        );
}
