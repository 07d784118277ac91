using Radio.Channels;
using Radio.Input;

namespace Radio.Simulation;

/// <summary>Reads channels from disk, for the user who runs this process and for nobody who calls it over a network.</summary>
internal static class ChannelFiles
{
    /// <summary>Reads a channel file, or the measured responses in a run's folder.</summary>
    public static FadingModel Read(string path)
    {
        string file = Directory.Exists(path) ? Path.Combine(path, ChannelFile.MeasuredName) : path;
        return ChannelFile.Parse(UserText.ReadFile(file, "channel file", ChannelFile.MaxBytes), file);
    }
}
