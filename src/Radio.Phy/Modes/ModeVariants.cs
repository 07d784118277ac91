using Radio.Phy.Formats;

namespace Radio.Phy;

/// <summary>Which keys of a mode string make a variant of a mode, rather than another kind of mode.</summary>
internal static class ModeVariants
{
    // These say how a frame is sent, shaped or not. Every other key but the codeword's length tunes the shaper.
    private static readonly string[] OfEveryMode = ["layout", "qam", "code", "code-rate", "gi", "ltf", "pe"];

    public static IEnumerable<string> KeyNames =>
        FrameFormats.All.SelectMany(format => format.Keys).Select(key => key.Name).Distinct();

    /// <summary>Whether the key's own values are lists such as 37:30:19:10.</summary>
    public static bool TakesColons(string key) => key is "composition" or "weights" or "pmf";

    /// <summary>
    /// A uniform mode stays uniform, a convolutional one has no codeword length, and most pas layouts have one guard.
    /// </summary>
    public static bool Applies(string key, Mode mode) =>
        mode.Format.Keys.Any(own => own.Name == key)
        && key switch
        {
            "code-length" => mode.Ldpc,
            "gi" => mode.Format is StandardFormat || mode.Layout is HeLayout,
            _ => mode.IsShaped || OfEveryMode.Contains(key),
        };
}
