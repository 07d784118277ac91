using System.Text;
using Radio.Input;
using Radio.Phy.Formats;

namespace Radio.Phy;

/// <summary>Reads and writes mode strings, BASE[,key=value...]. The formats supply the bases and the keys.</summary>
internal static class ModeText
{
    public const int MaxLength = 500;

    /// <summary>Typed where modes are, though it names no waveform.</summary>
    public const string Auto = "auto";

    /// <summary>Reads the text, without asking whether the mode can exist.</summary>
    public static ModeSpec Read(string text)
    {
        (ModeSpec spec, Dictionary<ModeKey, string> values) = Split(text);

        // Of several mistakes, one in the shaper's name is reported last.
        foreach ((ModeKey key, string value) in values.OrderBy(setting => setting.Key == ShapingKeys.Shaper))
        {
            spec = key.Read(spec, value);
        }

        return spec.Format.Complete(ShapingKeys.Complete(spec, values.Keys));
    }

    /// <summary>Whether the text itself names <paramref name="key"/>, rather than leaving it to its default.</summary>
    public static bool Gives(string text, string key) => Split(text).Values.Keys.Any(given => given.Name == key);

    public static string Write(in ModeSpec spec)
    {
        ModeSpec defaults = spec.Format.BaseOf(spec);
        var text = new StringBuilder(spec.Format.BaseName(spec));
        foreach (ModeKey key in spec.Format.Keys)
        {
            if (key.Text(spec) is string value && value != key.Text(defaults))
            {
                text.Append(',').Append(key.Name).Append('=').Append(value);
            }
        }

        return text.ToString();
    }

    private static (ModeSpec Base, Dictionary<ModeKey, string> Values) Split(string text)
    {
        if (text.Length > MaxLength)
        {
            throw new BadInputException($"A mode has at most {MaxLength} characters, not {text.Length}.");
        }

        string[] parts = text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        if (parts is not [string name, .. string[] settings])
        {
            throw new BadInputException("The mode is empty. Write it like legacy-54, ht20-mcs7 or pas,rate=2.");
        }

        ModeSpec spec = FindBase(name);
        var values = new Dictionary<ModeKey, string>();
        foreach (string setting in settings)
        {
            if (setting.Split('=', StringSplitOptions.TrimEntries) is not [string typed, string value])
            {
                throw new BadInputException(
                    $"Mode '{text}': write '{setting}' as key=value. "
                        + "Decimals take a point, and a composition is written like 37:30:19:10."
                );
            }

            ModeKey key = FindKey(typed, spec, text);
            if (!values.TryAdd(key, value))
            {
                throw new BadInputException($"Mode '{text}' gives '{key.Name}' twice.");
            }
        }

        return (spec, values);
    }

    private static ModeSpec FindBase(string typed)
    {
        if (KnownNames.Same(typed, Auto))
        {
            throw new BadInputException(
                $"The mode {Auto} follows a peer's feedback, so only a daemon as a whole can have it. Name a fixed mode here."
            );
        }

        Dictionary<string, ModeSpec> bases = FrameFormats
            .All.SelectMany(format => format.BaseModes)
            .ToDictionary(spec => spec.Format.BaseName(spec));
        return bases[KnownNames.Resolve(typed, bases.Keys, "mode")];
    }

    private static ModeKey FindKey(string typed, in ModeSpec spec, string text)
    {
        IEnumerable<string> known = FrameFormats.All.SelectMany(format => format.Keys).Select(key => key.Name);
        string name = KnownNames.Resolve(typed, known, "mode key");
        IReadOnlyList<ModeKey> own = spec.Format.Keys;
        return own.FirstOrDefault(key => key.Name == name)
            ?? throw new BadInputException(
                $"Mode '{text}': {spec.Format.BaseName(spec)} has no key '{name}'. "
                    + $"Its keys are {string.Join(", ", own.Select(key => key.Name))}."
            );
    }
}
