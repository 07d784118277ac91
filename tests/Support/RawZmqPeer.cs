using System.Net.Sockets;
using System.Text;

namespace Radio.Tests.Support;

/// <summary>ZeroMQ's wire protocol written out by hand, so that a test can damage it.</summary>
internal static class RawZmqPeer
{
    public static byte[] Signature => [0xFF, .. new byte[8], 0x7F];

    /// <summary>A handshake whose one property has a negative length.</summary>
    public static byte[] DamagedHandshake => [.. Greeting(), .. Command("READY", 1, (byte)'x', 0xFF, 0xFF, 0xFF, 0xFF)];

    public static byte[] Greeting(string mechanism = "NULL") =>
        [.. Signature, 3, 1, .. Encoding.ASCII.GetBytes(mechanism.PadRight(52, '\0'))];

    public static byte[] Command(string name, params byte[] data) =>
        [4, (byte)(1 + name.Length + data.Length), (byte)name.Length, .. Encoding.ASCII.GetBytes(name), .. data];

    public static byte[] Handshake(string type) =>
        [
            .. Greeting(),
            .. Command("READY", [11, .. "Socket-Type"u8, 0, 0, 0, (byte)type.Length, .. Encoding.ASCII.GetBytes(type)]),
        ];

    public static Socket Connect(string address)
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Connect("127.0.0.1", new Uri(address).Port);
        return socket;
    }

    /// <summary>Sends the bytes, marks their end, and returns what comes back before the other side hangs up.</summary>
    public static byte[] Tell(Socket connection, byte[] bytes)
    {
        using var stream = new NetworkStream(connection, ownsSocket: true);
        stream.ReadTimeout = (int)Eventually.Patience.TotalMilliseconds;
        using var answer = new MemoryStream();
        try
        {
            stream.Write(bytes);
            connection.Shutdown(SocketShutdown.Send);
            stream.CopyTo(answer);
        }
        catch (Exception error)
            when (error.GetBaseException() is SocketException { SocketErrorCode: not SocketError.TimedOut })
        {
            // Hanging up with bytes unread resets the connection.
        }

        return answer.ToArray();
    }
}
