using System.Net;
using System.Net.Sockets;

namespace Radio.Tests.Support;

internal static class Loopback
{
    // Below the kernel's ephemeral range, so that no outgoing connection takes a port before its test binds it.
    private const int FirstPort = 12000;
    private const int PortCount = 20000;
    private static int next = Random.Shared.Next(PortCount);

    public static int FreePort()
    {
        while (true)
        {
            int port = FirstPort + Interlocked.Increment(ref next) % PortCount;
            using var listener = new TcpListener(IPAddress.Loopback, port);
            try
            {
                listener.Start();
                return port;
            }
            catch (SocketException error) when (error.SocketErrorCode == SocketError.AddressAlreadyInUse) { }
        }
    }

    public static string FreeZmqAddress() => $"tcp://127.0.0.1:{FreePort()}";
}
