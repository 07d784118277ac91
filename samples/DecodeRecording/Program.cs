using Radio;
using Radio.Files;
using Radio.Phy;

// Usage: DecodeRecording FILE.sigmf-meta
using var recording = new RecordingReader(args[0]);
var receiver = new Receiver(new ReceiverOptions { SampleRate = recording.SampleRate ?? 20e6 }, frame =>
    Console.WriteLine($"{frame.Mode} at sample {frame.Sample}: {Convert.ToHexString(frame.Psdu.Span[..^Fcs.Length])}")
);

var block = new Iq[8192];
while (recording.Read(block, out long? lostBefore) is > 0 and int count)
{
    if (lostBefore is long lost)
    {
        receiver.Skip(lost);
    }

    receiver.Push(block.AsSpan(0, count));
}

receiver.Flush();
Console.Error.Write(string.Concat(recording.Warnings.Select(warning => $"Warning: {warning}\n")));
