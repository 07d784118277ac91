using System.Net;
using System.Net.Sockets;
using System.Reflection;
using AsyncIO;
using NetMQ;
using NetMQ.Monitoring;
using NetMQ.Sockets;

namespace Radio.Transports.ZeroMq;

/// <summary>A bound or connected NetMQ socket that knows its TCP connections.</summary>
internal sealed class ZmqLink : IDisposable
{
    private readonly PairSocket events = new();
    private readonly NetMQMonitor monitor;
    private readonly List<AsyncSocket> peers = [];
    private readonly WarningLog log;
    private Deadline recentLeaving;
    private int recentLeavings;

    public ZmqLink(NetMQSocket socket, ZmqSettings settings, long maxMessageBytes, WarningLog log)
    {
        Socket = socket;
        this.log = log;
        socket.Options.Linger = TimeSpan.Zero;
        socket.Options.SendHighWatermark = settings.Queue;
        socket.Options.ReceiveHighWatermark = settings.Queue;
        socket.Options.MaxMsgSize = maxMessageBytes;

        // Events wait in an unbounded queue until the owner looks, so that no thread is needed and NetMQ's never blocks.
        string eventAddress = $"inproc://events-{Guid.NewGuid():N}";
        socket.Monitor(eventAddress, SocketEvents.Connected | SocketEvents.Accepted | SocketEvents.Disconnected);
        events.Options.ReceiveHighWatermark = 0;
        events.Connect(eventAddress);
        monitor = new NetMQMonitor(events, eventAddress);
        monitor.Connected += OnJoined;
        monitor.Accepted += OnJoined;
        monitor.Disconnected += OnLeft;
        try
        {
            Attach(settings);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public event Action? PeerJoined;

    public event Action? PeerLeft;

    public NetMQSocket Socket { get; }

    public bool HasPeer => peers.Count > 0;

    /// <summary>Whether every connection has room, which means that no write is left waiting inside this process.</summary>
    public bool IsWritable =>
        peers.TrueForAll(peer => WithConnection(peer, connection => connection.Poll(0, SelectMode.SelectWrite)));

    /// <summary>Raises the events that have happened since the last call.</summary>
    public void Update()
    {
        while (events.HasIn)
        {
            events.Poll(TimeSpan.Zero);
        }
    }

    /// <summary>
    /// Marks the end of each connection's data. Without this, .NET resets a connection that NetMQ closes with a read
    /// pending, and the megabytes still in the kernel's buffers are lost.
    /// </summary>
    public void EndSending() => peers.ForEach(peer => WithConnection(peer, connection =>
            {
                connection.Shutdown(SocketShutdown.Send);
                return true;
            }));

    public void Dispose()
    {
        Socket.Dispose();
        monitor.Dispose();
        events.Dispose();
    }

    // NetMQ does not expose the connection. On Windows it uses native handles instead, and there is none to find.
    private static bool WithConnection(AsyncSocket peer, Func<Socket, bool> use)
    {
        try
        {
            FieldInfo? field = Array.Find(
                peer.GetType().GetFields(BindingFlags.Instance | BindingFlags.NonPublic),
                field => field.FieldType == typeof(Socket)
            );
            return field?.GetValue(peer) is not Socket connection || use(connection);
        }
        catch (Exception error) when (error is SocketException or ObjectDisposedException)
        {
            return true;
        }
    }

    private void Attach(ZmqSettings settings)
    {
        IPEndPoint place = settings.Address.Resolve();
        Socket.Options.IPv4Only = place.AddressFamily == AddressFamily.InterNetwork;
        try
        {
            if (settings.Bind)
            {
                Socket.Bind($"tcp://{place}");
            }
            else
            {
                Socket.Connect($"tcp://{place}");
            }
        }
        catch (Exception error) when (error is NetMQException or SocketException)
        {
            bool inUse =
                error
                is AddressAlreadyInUseException
                    or SocketException { SocketErrorCode: SocketError.AddressAlreadyInUse };
            string cause = inUse
                ? "the port is already in use. If the other end binds it, add ?bind=false."
                : error.InnerException?.Message ?? error.Message;
            throw new RunFailedException(
                $"{settings.Address.SettingName}: cannot {(settings.Bind ? "listen on" : "connect to")} tcp://{place}: {cause}",
                error
            );
        }
    }

    private void OnJoined(object? sender, NetMQMonitorSocketEventArgs change)
    {
        peers.Add(change.Socket!);
        PeerJoined?.Invoke();
    }

    private void OnLeft(object? sender, NetMQMonitorSocketEventArgs change)
    {
        peers.Remove(change.Socket!);
        PeerLeft?.Invoke();

        // ZeroMQ's only answer to a socket of the wrong kind is to hang up, and the other end then tries again.
        (recentLeaving, recentLeavings) = (
            new Deadline(TimeSpan.FromSeconds(2)),
            recentLeaving.HasPassed ? 1 : recentLeavings + 1
        );
        if (recentLeavings >= 5)
        {
            log.Warn(
                "connections keep closing at once. Check that pattern= fits the other end: pull with push, sub with pub, req with rep."
            );
        }
    }
}
