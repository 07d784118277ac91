using System.Text.Json;
using Microsoft.Extensions.Configuration;
using Radio.Input;

namespace Radio.Settings;

/// <summary>One layer of configuration: a file, the environment, flags or a request. It knows where each value came from.</summary>
internal class SettingsSource : ConfigurationProvider, IConfigurationSource
{
    private readonly Dictionary<string, string> origins = [];

    /// <summary>Sets a value. Null restores the default, whatever earlier layers say.</summary>
    public virtual SettingsSource Add(string key, string? text, string origin)
    {
        Data[key] = text;
        origins[key] = origin;
        return this;
    }

    /// <summary>Adds a member of a JSON object. A list may be an array.</summary>
    public void Add(Setting setting, JsonElement value, string origin) =>
        Add(setting.Key, setting.IsList ? JoinList(value, origin) : UserJson.Text(value, origin), origin);

    public string? OriginOf(string key) => origins.GetValueOrDefault(key);

    public IConfigurationProvider Build(IConfigurationBuilder builder) => this;

    // In an array, "17,5" is a decimal comma and not two values.
    private static string JoinList(JsonElement value, string name)
    {
        string[] items = UserJson.Items(value, name);
        return value.ValueKind == JsonValueKind.Array && items.FirstOrDefault(item => item.Contains(',')) is string odd
            ? throw new BadInputException($"{name}: '{odd}' is not a number. Use a point for decimals.")
            : string.Join(',', items);
    }
}
