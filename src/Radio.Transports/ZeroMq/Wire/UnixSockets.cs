using System.Net.Sockets;
using System.Runtime.InteropServices;
using System.Text;

namespace Radio.Transports.ZeroMq.Wire;

/// <summary>What ipc:// needs of Linux's Unix sockets. As in libzmq, a path that starts with @ is a name without a file.</summary>
internal static partial class UnixSockets
{
    public const int MaxPathBytes = 107;

    public static UnixDomainSocketEndPoint Place(string path) => new(path.StartsWith('@') ? $"\0{path[1..]}" : path);

    /// <summary>What is wrong with the path as typed, if anything.</summary>
    public static string? Mistake(string path) =>
        Encoding.UTF8.GetByteCount(path) switch
        {
            _ when !OperatingSystem.IsLinux() => "ipc:// needs Linux. Use tcp://127.0.0.1:PORT at both ends.",
            _ when path is "" or "@" or "*" || path.Contains('\0') => "ipc:// needs a path, as in ipc:///tmp/iq.",
            int bytes and > MaxPathBytes => $"the path of a Unix socket has at most {MaxPathBytes} bytes, not {bytes}.",
            _ => null,
        };

    /// <summary>Why no socket can be at the path, if so.</summary>
    public static string? Obstacle(string path)
    {
        if (path.StartsWith('@'))
        {
            return null;
        }

        if (Path.GetDirectoryName(Path.GetFullPath(path)) is string folder && !Directory.Exists(folder))
        {
            return $"the folder '{folder}' does not exist.";
        }

        return IsSocket(path) == false ? "a file or folder that is not a socket is already there." : null;
    }

    /// <summary>Removes the file of a socket on which nobody listens any more.</summary>
    public static void RemoveIfStale(string path)
    {
        if (path.StartsWith('@') || IsSocket(path) != true)
        {
            return;
        }

        using var probe = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified)
        {
            Blocking = false,
        };
        try
        {
            probe.Connect(Place(path));
        }
        catch (SocketException error)
        {
            if (error.SocketErrorCode == SocketError.ConnectionRefused)
            {
                File.Delete(path);
            }
        }
    }

    public static int PeerProcess(Socket connection)
    {
        const int SocketLevel = 1;
        const int PeerCredentials = 17;
        Span<byte> processUserAndGroup = stackalloc byte[3 * sizeof(int)];
        connection.GetRawSocketOption(SocketLevel, PeerCredentials, processUserAndGroup);
        return BitConverter.ToInt32(processUserAndGroup);
    }

    /// <summary>Whether this is a Unix socket whose peer has yet to read some of what was sent.</summary>
    public static bool HasUnreadOutput(Socket connection)
    {
        const nuint OutputQueue = 0x5411;
        try
        {
            return connection.AddressFamily == AddressFamily.Unix
                && Ioctl(connection.SafeHandle, OutputQueue, out int unread) == 0
                && unread > 0;
        }
        catch (ObjectDisposedException)
        {
            return false;
        }
    }

    // .NET cannot tell a socket from a file. Null means that nothing is there.
    private static bool? IsSocket(string path)
    {
        const int CurrentFolder = -100;
        const uint WantType = 1;
        const int ModeOffset = 28;
        const int TypeMask = 0xF000;
        const int SocketFile = 0xC000;
        Span<byte> status = stackalloc byte[256];
        return Statx(CurrentFolder, path, flags: 0, WantType, status) == 0
            ? (BitConverter.ToUInt16(status[ModeOffset..]) & TypeMask) == SocketFile
            : null;
    }

    [LibraryImport("libc", EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Statx(int folder, string path, int flags, uint mask, Span<byte> status);

    [LibraryImport("libc", EntryPoint = "ioctl")]
    private static partial int Ioctl(SafeHandle socket, nuint request, out int value);
}
