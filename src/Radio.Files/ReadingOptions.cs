using Radio.Streaming;

namespace Radio.Files;

/// <summary>What the user says about a recording, beyond its name.</summary>
/// <param name="Format">Overrides what the file or its name says.</param>
internal sealed record ReadingOptions(SampleFormat? Format = null)
{
    /// <summary>The most channels that one recording may hold.</summary>
    public const int MaxChannels = 64;

    /// <summary>Q is stored before I, which mirrors the spectrum.</summary>
    public bool SwapIq { get; init; }

    /// <summary>Which channel of several, from 0. Null takes the first, with a warning.</summary>
    public int? Channel { get; init; }

    /// <summary>Which array of a .mat or .npz file. Null takes the largest.</summary>
    public string? Variable { get; init; }
}
