using System.Collections.Immutable;
using System.Net.Sockets;
using Radio.Streaming;
using Radio.Transports.ZeroMq.Wire;

namespace Radio.Transports.ZeroMq;

/// <summary>What a socket pattern does with its peers. Each call comes on the thread that reads that peer.</summary>
internal interface IZmqRole
{
    /// <summary>ZeroMQ's name for this end, such as PUSH.</summary>
    string SocketType { get; }

    /// <summary>Reads the peer's messages until that throws, or this end closes.</summary>
    void Serve(ZmtpConnection peer);
}

/// <summary>Listens, or connects again and again, and gives each connection a thread. A fault ends only its connection.</summary>
internal sealed class ZmqLink : IDisposable
{
    public const int MaxConnections = 256;
    private const int SuspectHangUps = 5;
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(100);

    private readonly ZmqSettings settings;
    private readonly IZmqRole role;
    private readonly WarningLog log;
    private readonly ZmqPlace place;
    private readonly Socket? listener;
    private readonly HashSet<Socket> sockets = [];
    private ImmutableArray<ZmtpConnection> peers = [];
    private int silentHangUps;
    private volatile bool closed;

    public ZmqLink(ZmqSettings settings, IZmqRole role, WarningLog log)
    {
        this.settings = settings;
        this.role = role;
        this.log = log;
        place = new ZmqPlace(settings);
        listener = settings.Bind ? place.Listen() : null;
        new Thread(KeepFindingPeers) { IsBackground = true, Name = "ZeroMQ link" }.Start();
    }

    /// <summary>The connections whose handshake is complete.</summary>
    public ImmutableArray<ZmtpConnection> Peers => peers;

    public void Dispose()
    {
        Socket[] open;
        lock (sockets)
        {
            closed = true;
            open = [.. sockets];
        }

        listener?.Dispose();
        Array.ForEach(open, Close);
    }

    private void KeepFindingPeers()
    {
        while (!closed)
        {
            try
            {
                if (listener is not null)
                {
                    Accept(listener);
                    continue;
                }

                Connect();
            }
            catch (SocketException error) when (!closed && NeedsAttention(error.SocketErrorCode))
            {
                log.Warn($"cannot make a connection on {place.Name}: {error.Message}.");
            }
            catch (Exception error) when (ZmtpConnection.IsHangUp(error))
            {
                // The peer is not there yet, or this end has closed.
            }

            Thread.Sleep(RetryInterval);
        }
    }

    private static bool NeedsAttention(SocketError error) =>
        error is SocketError.AccessDenied or SocketError.TooManyOpenSockets or SocketError.AddressFamilyNotSupported;

    private void Accept(Socket from)
    {
        Socket socket = from.Accept();
        if (TryAdmit(socket))
        {
            new Thread(() => Serve(socket)) { IsBackground = true, Name = "ZeroMQ reader" }.Start();
        }
    }

    private void Connect()
    {
        Socket socket = place.NewSocket();
        if (!TryAdmit(socket))
        {
            return;
        }

        try
        {
            place.Connect(socket);
        }
        catch
        {
            Close(socket);
            throw;
        }

        Serve(socket);
    }

    private bool TryAdmit(Socket socket)
    {
        lock (sockets)
        {
            if (!closed && sockets.Count < MaxConnections)
            {
                return sockets.Add(socket);
            }
        }

        if (!closed)
        {
            log.Warn($"refused {place.NamePeer(socket)}: the limit of {MaxConnections} connections is reached.");
        }

        socket.Dispose();
        return false;
    }

    private void Serve(Socket socket)
    {
        string peerName = place.Name;
        try
        {
            peerName = place.NamePeer(socket);
            if (socket.AddressFamily != AddressFamily.Unix)
            {
                socket.NoDelay = true;
            }

            using var connection = new ZmtpConnection(socket, settings.Queue);
            if (connection.TryOpen(role.SocketType))
            {
                silentHangUps = 0;
                ServeAsPeer(connection);
            }
            else if (Interlocked.Increment(ref silentHangUps) >= SuspectHangUps && !closed)
            {
                log.Warn($"connections keep closing at once, the last with {peerName}. {ZmtpHandshake.PatternAdvice}.");
            }
        }
        catch (InvalidDataException damage) when (!closed)
        {
            log.Warn($"closed the connection with {peerName}: {damage.Message}.");
        }
        catch (Exception error) when (ZmtpConnection.IsHangUp(error) || closed)
        {
            // Peers come and go.
        }
        finally
        {
            Close(socket);
        }
    }

    private void ServeAsPeer(ZmtpConnection connection)
    {
        ImmutableInterlocked.Update(ref peers, known => known.Add(connection));
        try
        {
            role.Serve(connection);
        }
        finally
        {
            ImmutableInterlocked.Update(ref peers, known => known.Remove(connection));
        }
    }

    private void Close(Socket socket)
    {
        lock (sockets)
        {
            sockets.Remove(socket);
        }

        try
        {
            // Without this, .NET resets a connection that closes during a read, and what the kernel still holds is lost.
            socket.Shutdown(SocketShutdown.Send);
        }
        catch (Exception error) when (ZmtpConnection.IsHangUp(error))
        {
            // It never opened, or has closed already.
        }

        socket.Dispose();
    }
}
