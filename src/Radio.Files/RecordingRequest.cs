namespace Radio.Files;

/// <summary>A recording that is being opened: what the reader of each kind of file needs.</summary>
internal sealed record RecordingRequest(string Path, ReadingOptions Options, Action<string> Warn)
{
    /// <summary>The cause follows the file's name, as in "has no header."</summary>
    public BadInputException Mistake(string cause) => new($"The recording '{Path}' {cause}");

    public bool HasExtension(params string[] extensions) =>
        extensions.Any(extension => Path.EndsWith(extension, StringComparison.OrdinalIgnoreCase));

    /// <summary>Opens the file once more, from its start.</summary>
    public Stream Reopen() => UserFiles.OpenRead(Path, "recording");

    public void RequireFile(Stream stream, string kind)
    {
        if (!stream.CanSeek)
        {
            throw Mistake($"is {kind}, which must be a file and not a pipe.");
        }
    }

    /// <summary>The channel to read, of the given number that the file holds.</summary>
    public int ChooseChannel(long channels)
    {
        if (channels is < 1 or > ReadingOptions.MaxChannels)
        {
            throw Mistake($"has {channels} channels, and 1 to {ReadingOptions.MaxChannels} can be read.");
        }

        if (Options.Channel >= channels)
        {
            string held = channels == 1 ? "only channel 0" : $"channels 0 to {channels - 1}";
            throw Mistake($"has no channel {Options.Channel}: it holds {held}.");
        }

        if (Options.Channel is null && channels > 1)
        {
            Warn($"'{Path}' holds {channels} channels. Channel 0 is read; --file-channel chooses another.");
        }

        return Options.Channel ?? 0;
    }

    /// <summary>The array to read, of those that could hold samples. The likeliest comes first.</summary>
    public string ChooseVariable(IReadOnlyList<string> names)
    {
        const int MostListed = 10;
        string listed = string.Join(", ", names.Take(MostListed)) + (names.Count > MostListed ? ", ..." : "");
        if (Options.Variable is string wanted)
        {
            return names.Contains(wanted)
                ? wanted
                : throw Mistake($"has no samples named '{wanted}'. It has: {listed}.");
        }

        if (names.Count > 1)
        {
            Warn($"'{Path}' holds several arrays ({listed}). '{names[0]}' is read; --variable chooses another.");
        }

        return names[0];
    }
}
