using Radio.Coding;
using Radio.Input;

namespace Radio.Phy;

/// <summary>One key of a mode string.</summary>
/// <param name="Name">As it is written.</param>
/// <param name="Read">Sets the key from typed text, or refuses the text.</param>
/// <param name="Text">
/// The key's value in a mode; null for none. A value that the base mode has too is not written.
/// </param>
internal sealed record ModeKey(string Name, Func<ModeSpec, string, ModeSpec> Read, Func<ModeSpec, string?> Text)
{
    public static ModeKey Code { get; } =
        Choice("code", [("bcc", false), ("ldpc", true)], spec => spec.Ldpc, (spec, ldpc) => spec with { Ldpc = ldpc });

    public static ModeKey CodeRate { get; } =
        Choice(
            "code-rate",
            [.. Enum.GetValues<CodeRate>().Select(rate => (rate.Text(), rate))],
            spec => spec.CodeRate,
            (spec, rate) => spec with { CodeRate = rate }
        );

    /// <summary>A key with a fixed list of values.</summary>
    public static ModeKey Choice<T>(
        string name,
        (string Text, T Value)[] choices,
        Func<ModeSpec, T> get,
        Func<ModeSpec, T, ModeSpec> set
    ) =>
        new(
            name,
            Read: (spec, typed) => set(spec, Choose(name, typed, choices)),
            Text: spec => Array.Find(choices, choice => Equals(choice.Value, get(spec))).Text
        );

    public static T Choose<T>(string name, string typed, (string Text, T Value)[] choices)
    {
        int index = Array.FindIndex(choices, choice => choice.Text.Equals(typed, StringComparison.OrdinalIgnoreCase));
        if (index >= 0)
        {
            return choices[index].Value;
        }

        string[] texts = [.. choices.Select(choice => choice.Text)];
        string hint = KnownNames.Close(typed, texts) is [string close] ? $" Did you mean {name}={close}?" : "";
        throw new BadInputException($"Mode key {name} cannot be '{typed}'.{hint} It takes {string.Join(", ", texts)}.");
    }
}
