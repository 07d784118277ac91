using Radio.Streaming;

namespace Radio.Files;

/// <summary>What a recording's samples are written in.</summary>
internal enum Container
{
    Raw,
    Wav,
    SigMfPair,
    SigMfArchive,
}

/// <summary>What the name of a recording that is to be written says of its container and its samples.</summary>
internal static class RecordingNames
{
    private static readonly string[] OnlyRead =
    [
        ".npy",
        ".npz",
        ".mat",
        ".csv",
        ".tsv",
        ".sdriq",
        ".gz",
        ".xz",
        ".zip",
    ];

    public static Container ContainerOf(string path) =>
        SigMfRecording.IsPair(path) ? Container.SigMfPair
        : SigMfRecording.IsArchive(path) ? Container.SigMfArchive
        : path.EndsWith(".wav", StringComparison.OrdinalIgnoreCase) ? Container.Wav
        : Container.Raw;

    public static bool IsOnlyRead(string path) =>
        OnlyRead.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    /// <summary>The format that would be written. It refuses a path or format that cannot be, without touching the disk.</summary>
    public static SampleFormat ChooseFormat(string path, SampleFormat? format)
    {
        UserFiles.CheckWritable(path, "recording");
        bool wav = ContainerOf(path) == Container.Wav;
        SampleFormat? named = SampleFormat.FromName(Path.GetExtension(path).TrimStart('.'));
        if (format is not null && named is not null && format != named)
        {
            throw new BadInputException(
                $"The name '{path}' says {named}, but the format asked for is {format}. Change one of them."
            );
        }

        if ((format ?? named) is SampleFormat asked && !SampleFormat.Raw.Contains(asked))
        {
            throw new BadInputException($"{asked} is only read. Write one of {string.Join(", ", SampleFormat.Raw)}.");
        }

        return wav && format == SampleFormat.Cs8
            ? throw new BadInputException("WAV has no signed 8-bit samples. Use cu8, cs16 or cf32.")
            : format ?? named ?? (wav ? SampleFormat.Cs16 : SampleFormat.Cf32);
    }
}
