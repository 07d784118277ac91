using System.Collections.Concurrent;

namespace Radio.Files.Capture;

/// <summary>
/// Writes a capture from a thread of its own, so that a slow, late or vanished Wireshark never holds up the receiver.
/// A named pipe is opened again for each new reader.
/// </summary>
internal sealed class LiveCapture : IDisposable
{
    public const int QueueLength = 4096;
    private static readonly TimeSpan ClosingPatience = TimeSpan.FromMilliseconds(300);

    private readonly string path;
    private readonly Action<string> warn;
    private readonly BlockingCollection<CaptureRecord> queue = new(QueueLength);
    private readonly Thread pump;
    private long dropped;

    /// <param name="path">A file, a named pipe, or - for standard output.</param>
    /// <param name="warn">Takes one-line warnings, on any thread.</param>
    public LiveCapture(string path, Action<string> warn)
    {
        this.path = path;
        this.warn = warn;

        // Opening a named pipe waits for its reader. Anything else is opened here, so that a mistake is reported at start.
        Stream? output = new FileInfo(path) is { Exists: true, Length: 0 }
            ? null
            : UserFiles.Create(path, "capture", warn);
        pump = new Thread(() => Pump(output)) { IsBackground = true, Name = "capture" };
        pump.Start();
    }

    /// <summary>Frames left out because the reader was absent or behind.</summary>
    public long Dropped => Interlocked.Read(ref dropped);

    /// <summary>Never waits. The record's bytes must not change afterwards.</summary>
    public bool TryWrite(CaptureRecord record)
    {
        bool taken = !queue.IsAddingCompleted && queue.TryAdd(record);
        Interlocked.Add(ref dropped, taken ? 0 : 1);
        return taken;
    }

    /// <summary>Waits for as long as the reader keeps taking frames.</summary>
    public void Dispose()
    {
        queue.CompleteAdding();
        int before;
        do
        {
            before = queue.Count;
        } while (!pump.Join(ClosingPatience) && queue.Count < before);
    }

    private void Pump(Stream? output)
    {
        bool again = true;
        while (again)
        {
            again = false;
            try
            {
                output ??= UserFiles.Create(path, "capture", warn);
                again = !output.CanSeek && path != UserFiles.StandardStream;
                using var writer = new PcapngWriter(output);
                foreach (CaptureRecord record in queue.GetConsumingEnumerable())
                {
                    writer.Write(record);
                }

                return;
            }
            catch (Exception error) when (error is IOException or BadInputException)
            {
                Interlocked.Increment(ref dropped);
                again &= UserFiles.IsClosedPipe(error);
                warn(
                    again
                        ? $"The reader of '{path}' has left. Waiting for another."
                        : $"The capture '{path}' has stopped: {error.Message}"
                );
                output?.Dispose();
                output = null;
            }
        }
    }
}
