namespace Radio.Files;

/// <summary>A stream that stands at the first sample, and what is known about the samples.</summary>
internal sealed record OpenedRecording(Stream Data, RecordingLayout Layout)
{
    /// <summary>Sample bytes that had to be read to recognise the file.</summary>
    public byte[] Taken { get; init; } = [];
}
