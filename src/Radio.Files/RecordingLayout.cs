using System.Text.Json;
using Radio.Streaming;

namespace Radio.Files;

/// <summary>What is known about the samples in a file, from its header, its metadata or its name.</summary>
internal sealed record RecordingLayout(SampleFormat Format)
{
    public double? SampleRate { get; init; }

    /// <summary>The bytes that hold samples and capture headers; null if they run to the end of the stream.</summary>
    public long? DataBytes { get; init; }

    /// <summary>Bytes of the file before the first sample, such as a WAV header.</summary>
    public long LeadingBytes { get; init; }

    /// <summary>Bytes of the file after the last sample.</summary>
    public long TrailingBytes { get; init; }

    /// <summary>The file that holds the samples, unless that is a pipe or an archive.</summary>
    public string? DataPath { get; init; }

    /// <summary>More samples may follow <see cref="DataBytes"/>, and nothing else does.</summary>
    public bool MayRunOn { get; init; }

    /// <summary>Channels whose samples take turns in the stream.</summary>
    public int Channels { get; init; } = 1;

    /// <summary>Which of <see cref="Channels"/> is read; null until that is chosen.</summary>
    public int? Channel { get; init; }

    /// <summary>The array that is read, in a kind of file that names its arrays.</summary>
    public string? Variable { get; init; }

    /// <summary>Brings samples that use only a part of their format's range to full scale.</summary>
    public float Gain { get; init; } = 1;

    /// <summary>No header or metadata gives the format.</summary>
    public bool IsRaw { get; init; }

    /// <summary>The stream is made from the file's numbers, and does not hold its bytes.</summary>
    public bool IsConverted { get; init; }

    /// <summary>What the header or metadata says, where the user asked for another format.</summary>
    public SampleFormat? OverriddenFormat { get; init; }

    public IReadOnlyList<CaptureSegment> Captures { get; init; } = [];

    /// <summary>The "global" object of a SigMF recording, with the keys that mean nothing here.</summary>
    public JsonElement? Global { get; init; }

    public double? Frequency => Captures is [CaptureSegment first, ..] ? first.Frequency : null;

    public DateTimeOffset? StartTime => Captures is [{ SampleStart: 0 } first, ..] ? first.Time : null;

    /// <summary>Adds what a file's length and name tell. A pipe has neither.</summary>
    public RecordingLayout Within(Stream file, string path) =>
        file.CanSeek
            ? this with
            {
                DataPath = path,
                TrailingBytes = Math.Max(file.Length - LeadingBytes - DataBytes ?? 0, 0),
            }
            : this;
}

/// <summary>A SigMF capture: a run of samples from <paramref name="SampleStart"/>, counted within the file.</summary>
internal sealed record CaptureSegment(long SampleStart)
{
    /// <summary>The index of the first sample in the original stream, which counts lost samples too.</summary>
    public long? GlobalIndex { get; init; }

    public double? Frequency { get; init; }

    public DateTimeOffset? Time { get; init; }

    public long HeaderBytes { get; init; }

    /// <summary>Samples were lost before this run, even if <see cref="GlobalIndex"/> cannot say how many.</summary>
    public bool Gap { get; init; }

    /// <summary>The samples lost after the run before this one, by their indices. It is negative if those go back.</summary>
    public long MissingSince(CaptureSegment before) =>
        GlobalIndex - (before.GlobalIndex ?? before.SampleStart) - (SampleStart - before.SampleStart) ?? 0;
}

/// <summary>A frame marked in a recording. The label is its mode.</summary>
internal readonly record struct FrameAnnotation(
    long Sample,
    int SampleCount,
    string Label,
    bool FcsOk,
    double SnrDb = double.NaN,
    double CfoHz = double.NaN
)
{
    /// <summary>The centre of the frame's channel above the recording's.</summary>
    public double? OffsetHz { get; init; }

    /// <summary>The edges of that channel: on the air if the recording's frequency is known, else from its centre.</summary>
    public (double Lower, double Upper)? Edges { get; init; }
}
