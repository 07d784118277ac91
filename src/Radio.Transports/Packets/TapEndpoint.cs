using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Win32.SafeHandles;
using Radio.Streaming;

namespace Radio.Transports.Packets;

/// <summary>Ethernet frames to and from a Linux TAP interface, which is made if it does not exist.</summary>
internal sealed partial class TapEndpoint : IPacketSource, IPacketSink
{
    private const int ReadWrite = 2,
        NonBlocking = 0x800,
        CloseOnExec = 0x80000;
    private const int NotPermitted = 1,
        Interrupted = 4,
        TryAgain = 11,
        AccessDenied = 13,
        Busy = 16,
        InvalidArgument = 22;
    private const nuint SetInterface = 0x400454CA;
    private const short TapWithoutPacketInfo = 0x1002;
    private const short Readable = 1;
    private const int NameField = 16;

    // An interface takes one descriptor, so a source and a sink of the same name share it.
    private static readonly Dictionary<string, (SafeFileHandle Handle, int Users)> Opened = [];

    private readonly string name;
    private readonly string settingName;
    private readonly SafeFileHandle handle;
    private readonly byte[] frame = new byte[ushort.MaxValue];
    private bool disposed;

    public TapEndpoint(EndpointAddress address)
    {
        (name, settingName) = (address.Target, address.SettingName);
        lock (Opened)
        {
            (handle, int users) = Opened.TryGetValue(name, out (SafeFileHandle, int) shared) ? shared : (Attach(), 0);
            Opened[name] = (handle, users + 1);
        }
    }

    public long Rejected => 0;

    public static void Check(EndpointAddress address)
    {
        address.Options();
        if (!OperatingSystem.IsLinux() || !InterfaceName().IsMatch(address.Target))
        {
            throw address.Mistake(
                "tap:// needs Linux, and an interface name of 1 to 15 letters, digits, dots, hyphens or underscores, as in tap://radio0."
            );
        }
    }

    public Packet? Read(TimeSpan timeout)
    {
        var request = new PollRequest { Descriptor = (int)handle.DangerousGetHandle(), Events = Readable };
        if (Poll(ref request, 1, (int)Math.Ceiling(timeout.TotalMilliseconds)) <= 0)
        {
            return null;
        }

        nint length = Read(handle, frame, frame.Length);
        return length >= 0 ? new(frame.AsSpan(0, (int)length).ToArray())
            : Marshal.GetLastPInvokeError() is TryAgain or Interrupted ? null
            : throw new RunFailedException(
                $"{settingName}: lost the TAP interface {name}: {Marshal.GetLastPInvokeErrorMessage()}."
            );
    }

    /// <summary>The kernel refuses frames while the interface is down.</summary>
    public bool TryWrite(Packet packet) => Write(handle, packet.Bytes.Span, packet.Bytes.Length) == packet.Bytes.Length;

    public void Dispose()
    {
        lock (Opened)
        {
            if (!disposed && Opened.Remove(name, out (SafeFileHandle Handle, int Users) shared))
            {
                if (shared.Users > 1)
                {
                    Opened[name] = (handle, shared.Users - 1);
                }
                else
                {
                    handle.Dispose();
                }
            }

            disposed = true;
        }
    }

    private SafeFileHandle Attach()
    {
        Span<byte> request = stackalloc byte[40];
        Encoding.ASCII.GetBytes(name, request);
        BitConverter.TryWriteBytes(request[NameField..], TapWithoutPacketInfo);
        int descriptor = Open("/dev/net/tun", ReadWrite | NonBlocking | CloseOnExec);
        if (descriptor >= 0 && Control(descriptor, SetInterface, request) == 0)
        {
            return new SafeFileHandle(descriptor, ownsHandle: true);
        }

        string cause = Marshal.GetLastPInvokeError() switch
        {
            NotPermitted or AccessDenied =>
                $"not permitted. Make it first with: sudo ip tuntap add {name} mode tap user $USER",
            Busy => "another program has it open.",
            InvalidArgument => "an interface of that name exists and is not a TAP.",
            _ => $"/dev/net/tun: {Marshal.GetLastPInvokeErrorMessage()}.",
        };
        new SafeFileHandle(descriptor, ownsHandle: descriptor >= 0).Dispose();
        throw new RunFailedException($"{settingName}: cannot open the TAP interface {name}: {cause}");
    }

    [GeneratedRegex(@"^[A-Za-z0-9_][A-Za-z0-9_.-]{0,14}\z")]
    private static partial Regex InterfaceName();

    [LibraryImport("libc", EntryPoint = "open", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);

    [LibraryImport("libc", EntryPoint = "ioctl", SetLastError = true)]
    private static partial int Control(int descriptor, nuint request, Span<byte> argument);

    [LibraryImport("libc", EntryPoint = "poll")]
    private static partial int Poll(ref PollRequest request, nuint count, int milliseconds);

    [LibraryImport("libc", EntryPoint = "read", SetLastError = true)]
    private static partial nint Read(SafeFileHandle file, Span<byte> bytes, nint count);

    [LibraryImport("libc", EntryPoint = "write")]
    private static partial nint Write(SafeFileHandle file, ReadOnlySpan<byte> bytes, nint count);

    [StructLayout(LayoutKind.Sequential)]
    private struct PollRequest
    {
        public int Descriptor;
        public short Events;
        public short ReturnedEvents;
    }
}
