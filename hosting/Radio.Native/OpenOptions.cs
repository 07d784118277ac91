using System.Text.Json;
using Radio.Input;

namespace Radio.Native;

/// <summary>The options of radio_open. Values are read as on the command line, and null means not given.</summary>
internal sealed class OpenOptions(string json, string kind, params string[] keys)
{
    private readonly Dictionary<string, JsonElement> members = UserJson.Members(
        UserJson.ParseObject(json, $"{kind}'s option text"),
        keys,
        kind
    );

    public BadInputException Missing(string key) => new($"The {kind} needs the option '{key}'.");

    public string? Text(string key) =>
        members.TryGetValue(key, out JsonElement value) ? UserJson.Text(value, key) : null;

    public string[]? Items(string key) =>
        members.TryGetValue(key, out JsonElement value) ? UserJson.Items(value, key) : null;

    /// <summary>A list that may have nulls in it.</summary>
    public string[]? Items(string key, string forNull)
    {
        JsonElement list = members.GetValueOrDefault(key);
        return list.ValueKind == JsonValueKind.Array ? [.. list.EnumerateArray().Select(TextOf)] : Items(key);

        string TextOf(JsonElement item) => item.ValueKind == JsonValueKind.Null ? forNull : UserJson.Text(item, key);
    }

    public double? Number(string key, double min = double.MinValue, double max = double.MaxValue) =>
        Text(key) is string text ? Quantity.Parse(text, key, min, max) : null;

    public int? Integer(string key, int min, int max) =>
        Text(key) is string text ? (int)Quantity.ParseInteger(text, key, min, max) : null;

    public bool Switch(string key) =>
        Text(key) switch
        {
            "true" or "1" => true,
            "false" or "0" or null => false,
            string text => throw new BadInputException($"{key}: '{text}' is neither true nor false."),
        };
}
