using System.Collections;
using System.Text;
using System.Text.Json;
using Radio.Input;
using Radio.Settings;

namespace Radio.Host.Daemon;

/// <summary>A layer of the daemon's settings, read as people write them. An empty value restores the default.</summary>
internal sealed class DaemonSource : SettingsSource
{
    public const string DefaultFile = "appsettings.json";
    public const int MaxFileBytes = 1 << 16;

    private const string SectionSeparator = "__";

    private readonly List<string> warnings = [];

    public IReadOnlyList<string> Warnings => warnings;

    public static DaemonSource FromFile(string path) =>
        FromJson(UserText.ReadFile(path, "settings file", MaxFileBytes), path);

    public static DaemonSource FromJson(string json, string path)
    {
        string what = $"settings file '{path}'";
        Dictionary<string, Setting> settings = DaemonOptions.All.ToDictionary(setting => setting.Key);
        var source = new DaemonSource();
        foreach (
            (string key, JsonElement value) in UserJson.Members(
                UserJson.ParseObject(json, what),
                [.. settings.Keys, DaemonLog.Section],
                what
            )
        )
        {
            if (key == DaemonLog.Section)
            {
                source.AddSection(key, value, $"{key} in {path}");
            }
            else
            {
                source.Add(settings[key], value, $"{key} in {path}");
            }
        }

        return source;
    }

    /// <summary>The body of a request to change the running daemon.</summary>
    public static DaemonSource FromRequest(string json)
    {
        const string What = "request";
        Dictionary<string, Setting> settings = DaemonOptions.Live.ToDictionary(setting => setting.Field);
        var source = new DaemonSource();
        foreach (
            (string field, JsonElement value) in UserJson.Members(UserJson.ParseObject(json, What), settings.Keys, What)
        )
        {
            source.Add(settings[field], value, field);
        }

        return source;
    }

    public static DaemonSource FromEnvironment(IDictionary variables)
    {
        var source = new DaemonSource();
        IEnumerable<string> ours = variables
            .Keys.Cast<string>()
            .Where(name => name.StartsWith(Setting.VariablePrefix, StringComparison.OrdinalIgnoreCase));
        foreach (string name in ours.Order(StringComparer.Ordinal))
        {
            source.AddVariable(name, (string)variables[name]!);
        }

        return source;
    }

    public override SettingsSource Add(string key, string? text, string origin)
    {
        string? value = string.IsNullOrWhiteSpace(text) ? null : text.Trim();
        return value?.Any(char.IsControl) == true
            ? throw new BadInputException($"{origin}: the value holds a control character.")
            : base.Add(key, value, origin);
    }

    private void AddVariable(string name, string text)
    {
        string path = name[Setting.VariablePrefix.Length..];
        if (DaemonOptions.All.FirstOrDefault(setting => KnownNames.Same(setting.Variable, name)) is Setting known)
        {
            Add(known.Key, text, name);
        }
        else if (path.StartsWith(DaemonLog.Section + SectionSeparator, StringComparison.OrdinalIgnoreCase))
        {
            Add(path.Replace(SectionSeparator, ConfigurationPath.KeyDelimiter), text, name);
        }
        else
        {
            // Other programs may use the prefix too, so this is no error.
            string hint = KnownNames.Close(path, DaemonOptions.All.Select(setting => setting.Key)) is [string key, ..]
                ? $"The nearest is {Setting.VariableOf(key)}."
                : "'radio help daemon' lists the settings.";
            warnings.Add($"The environment variable {name} is not a setting and is ignored. {hint}");
        }
    }

    // A section belongs to another library, and is passed on as .NET's own reader would.
    private void AddSection(string key, JsonElement section, string origin)
    {
        try
        {
            using var json = new MemoryStream(Encoding.UTF8.GetBytes(section.GetRawText()));
            foreach (
                (string path, string? value) in new ConfigurationBuilder().AddJsonStream(json).Build().AsEnumerable()
            )
            {
                base.Add(ConfigurationPath.Combine(key, path), value, origin);
            }
        }
        catch (Exception error) when (error is FormatException or InvalidOperationException)
        {
            throw new BadInputException($"{origin}: {error.Message}", error);
        }
    }
}
