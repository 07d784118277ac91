using Radio.Phy;

namespace Radio.Experiments;

/// <summary>One side of a comparison: the mode, and its name as the user wrote it.</summary>
internal sealed record Arm(string Name, Mode Mode)
{
    public static Arm Parse(string text) =>
        new(string.Concat(text.Where(c => !char.IsWhiteSpace(c))).ToLowerInvariant(), Mode.Parse(text));
}
