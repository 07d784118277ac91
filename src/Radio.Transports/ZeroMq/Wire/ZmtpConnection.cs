using System.Net.Sockets;

namespace Radio.Transports.ZeroMq.Wire;

/// <summary>
/// One peer. The thread that opens the connection reads it, and another writes, so that a peer that is slow or damaged
/// holds up no other. Damage is an <see cref="InvalidDataException"/> on the reading thread.
/// </summary>
internal sealed class ZmtpConnection : IDisposable
{
    private const int HandshakeSeconds = 10;
    private const int ReadAheadBytes = 8192;
    private const int PingLifetimeBytes = 2;
    private const int LongestPingContext = 16;

    private readonly Socket socket;
    private readonly NetworkStream output;
    private readonly BufferedStream input;
    private readonly MessageQueue<ZmtpMessage> outbox;
    private int unwritten;

    public ZmtpConnection(Socket socket, int queue)
    {
        this.socket = socket;
        output = new NetworkStream(socket);
        input = new BufferedStream(output, ReadAheadBytes);
        outbox = new(queue);
    }

    public bool IsOpen => !outbox.IsClosed;

    /// <summary>How many messages the kernel has yet to take.</summary>
    public int Unwritten => Volatile.Read(ref unwritten);

    /// <summary>
    /// Whether closing now would lose nothing. TCP delivers what the kernel has. A Unix socket reports the hang-up ahead
    /// of the data, and libzmq, if its queue is full, then reads no further.
    /// </summary>
    public bool IsDrained => !IsOpen || (Unwritten == 0 && !UnixSockets.HasUnreadOutput(socket));

    public static bool IsHangUp(Exception error) => error is IOException or SocketException or ObjectDisposedException;

    /// <summary>Shakes hands. Returns false if the peer hung up without a word, as a check for an open port does.</summary>
    public bool TryOpen(string socketType)
    {
        socket.ReceiveTimeout = HandshakeSeconds * 1000;
        var handshake = new ZmtpHandshake(input, output, socketType);
        try
        {
            handshake.Run();
        }
        catch (IOException error)
            when (error.InnerException is SocketException { SocketErrorCode: SocketError.TimedOut })
        {
            throw new InvalidDataException($"its handshake stalled for {HandshakeSeconds} s");
        }
        catch (IOException)
        {
            return handshake.PeerHasSpoken
                ? throw new InvalidDataException($"it hung up during the handshake. {ZmtpHandshake.PatternAdvice}")
                : false;
        }

        socket.ReceiveTimeout = 0;
        new Thread(WriteAll) { IsBackground = true, Name = "ZeroMQ writer" }.Start();
        return true;
    }

    /// <summary>Waits for the next whole message, and answers heartbeats meanwhile.</summary>
    public ZmtpMessage Receive(int maxBytes)
    {
        var message = default(ZmtpMessage);
        try
        {
            while (true)
            {
                var frame = ZmtpFrame.Read(input);
                if (frame.IsCommand)
                {
                    Answer(ZmtpCommand.Read(input, frame));
                    continue;
                }

                if (frame.Size > maxBytes - message.Length)
                {
                    throw new InvalidDataException($"it sends a message of more than {maxBytes} bytes");
                }

                input.ReadExactly(message.Add(frame));
                if (!frame.HasMore)
                {
                    return message;
                }
            }
        }
        catch
        {
            message.Release();
            throw;
        }
    }

    /// <summary>Queues the message, which then belongs to the connection. After false it is still the caller's.</summary>
    public bool TrySend(ZmtpMessage message, TimeSpan timeout)
    {
        Interlocked.Increment(ref unwritten);
        if (outbox.TryAdd(message, timeout))
        {
            return true;
        }

        Interlocked.Decrement(ref unwritten);
        return false;
    }

    /// <summary>Queues a copy of the frames, if there is room.</summary>
    public bool TrySendCopy(ReadOnlySpan<byte> frames)
    {
        var copy = ZmtpMessage.Of(frames);
        bool sent = TrySend(copy, TimeSpan.Zero);
        if (!sent)
        {
            copy.Release();
        }

        return sent;
    }

    public void Dispose()
    {
        outbox.Close();
        input.Dispose();
        output.Dispose();
    }

    // ZMTP 3.1 (rfc.zeromq.org/spec/37). A peer with heartbeats hangs up on silence. Unknown commands are ignored.
    private void Answer(ZmtpCommand command)
    {
        if (command.Name == "PING")
        {
            byte[] context = [.. command.Data.Skip(PingLifetimeBytes).Take(LongestPingContext)];
            TrySendCopy(new ZmtpCommand("PONG", context).ToFrame());
        }
    }

    private void WriteAll()
    {
        try
        {
            while (outbox.TryTake(out ZmtpMessage message, Timeout.InfiniteTimeSpan))
            {
                output.Write(message.Bytes);
                message.Release();
                Interlocked.Decrement(ref unwritten);
            }
        }
        catch (Exception error) when (IsHangUp(error))
        {
            // The socket stays open, since what the peer sent before it left may still be unread.
            outbox.Close();
        }
    }
}
