using System.Collections;
using System.Text.Json;
using Radio.Input;

namespace Radio.Host.Daemon;

/// <summary>Settings as the user typed them. A later layer overrides an earlier one, and an error names the place its value came from.</summary>
internal sealed class SettingValues
{
    public const string DefaultFile = "appsettings.json";
    public const int MaxFileBytes = 1 << 16;

    private readonly Dictionary<Setting, (string Text, string Origin)> values = [];
    private readonly List<string> warnings = [];

    public IReadOnlyList<string> Warnings => warnings;

    public void AddFile(string path) => AddJson(UserText.ReadFile(path, "settings file", MaxFileBytes), path);

    public void AddJson(string json, string path)
    {
        string what = $"settings file '{path}'";
        AddObject(UserJson.ParseObject(json, what), Setting.All, setting => setting.Key, what, $" in {path}");
    }

    /// <summary>Adds the members of a JSON object, which must all be among <paramref name="allowed"/>.</summary>
    public void AddObject(
        JsonElement json,
        IReadOnlyList<Setting> allowed,
        Func<Setting, string> spelling,
        string what,
        string place
    )
    {
        Dictionary<string, Setting> byName = allowed.ToDictionary(spelling);
        foreach ((string name, JsonElement value) in UserJson.Members(json, byName.Keys, what))
        {
            Add(byName[name], UserJson.Text(value, name + place), name + place);
        }
    }

    public void AddEnvironment(IDictionary variables)
    {
        foreach (
            string name in variables
                .Keys.Cast<string>()
                .Where(name => name.StartsWith(Setting.VariablePrefix, StringComparison.OrdinalIgnoreCase))
                .Order(StringComparer.Ordinal)
        )
        {
            if (Setting.All.FirstOrDefault(setting => KnownNames.Same(setting.Variable, name)) is Setting known)
            {
                Add(known, (string)variables[name]!, name);
            }
            else
            {
                // Other programs may use the prefix too, so this is no error.
                warnings.Add(
                    $"The environment variable {name} is not a setting and is ignored. The nearest is {KnownNames.Nearest(name, Setting.All.Select(setting => setting.Variable))}."
                );
            }
        }
    }

    /// <summary>Sets a value. An empty one restores the default.</summary>
    public void Add(Setting setting, string text, string origin)
    {
        values.Remove(setting);
        if (!string.IsNullOrWhiteSpace(text))
        {
            values[setting] = text.Trim().Any(char.IsControl)
                ? throw new BadInputException($"{origin}: the value holds a control character.")
                : (text.Trim(), origin);
        }
    }

    public bool Has(Setting setting) => values.ContainsKey(setting);

    /// <summary>What to call the setting in a message: the spelling that the user gave it in.</summary>
    public string NameOf(Setting setting) => values.TryGetValue(setting, out var value) ? value.Origin : setting.Flag;

    public string? Text(Setting setting) => values.GetValueOrDefault(setting).Text;

    public double? Number(Setting setting, double min, double max) =>
        Text(setting) is string text ? Quantity.Parse(text, NameOf(setting), min, max) : null;

    public int? Integer(Setting setting, int min, int max) =>
        Text(setting) is string text ? (int)Quantity.ParseInteger(text, NameOf(setting), min, max) : null;

    public bool? Switch(Setting setting) =>
        Text(setting)?.ToUpperInvariant() switch
        {
            null => null,
            "TRUE" or "ON" or "YES" or "1" => true,
            "FALSE" or "OFF" or "NO" or "0" => false,
            _ => throw Refuse(setting, $"'{Text(setting)}' is neither true nor false."),
        };

    public string? Choice(Setting setting, params string[] choices) =>
        Text(setting) is not string text
            ? null
            : choices.FirstOrDefault(choice => KnownNames.Same(choice, text))
                ?? throw Refuse(setting, $"'{text}' is not one of {string.Join(", ", choices)}.");

    /// <summary>Reads a value with a parser that does not know the setting's name.</summary>
    public T? Parse<T>(Setting setting, Func<string, T> parse)
        where T : class
    {
        T? value = null;
        Check(setting, () => value = Text(setting) is string text ? parse(text) : null);
        return value;
    }

    /// <summary>Puts the setting's name before the message of a check that fails.</summary>
    public void Check(Setting setting, Action check)
    {
        try
        {
            check();
        }
        catch (BadInputException error)
        {
            throw Refuse(setting, error.Message);
        }
    }

    public BadInputException Refuse(Setting setting, string reason) => new($"{NameOf(setting)}: {reason}");
}
