using Radio.Streaming;

namespace Radio.Transports.ZeroMq;

/// <summary>Receives PDUs from a GNU Radio ZeroMQ message sink.</summary>
internal sealed class ZmqPacketSource(ZmqSettings settings, WarningLog log) : IPacketSource
{
    public const int MaxMessageBytes = 1 << 20;

    // GNU Radio's REP message sink aborts its whole process on any request but an int32 of 1.
    private readonly ZmqReceiver receiver = new(settings, 4 * MaxMessageBytes, BitConverter.GetBytes(1), log);

    public long Rejected { get; private set; }

    public Packet? Read(TimeSpan timeout)
    {
        var deadline = new Deadline(timeout);
        while (receiver.TryReceive(deadline))
        {
            try
            {
                return receiver.Part.Length <= MaxMessageBytes
                    ? Pdu.Read(receiver.Part)
                    : throw new InvalidDataException($"it is over the limit of {MaxMessageBytes} bytes");
            }
            catch (InvalidDataException error)
            {
                Rejected++;
                log.Warn(
                    $"skipped a message that is not a PDU: {error.Message}. The sender must be a ZeroMQ message block."
                );
            }

            if (deadline.HasPassed)
            {
                break;
            }
        }

        return null;
    }

    public void Dispose() => receiver.Dispose();
}
