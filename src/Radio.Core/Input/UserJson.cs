using System.Text.Json;

namespace Radio.Input;

/// <summary>
/// Reads JSON as people write it: comments, trailing commas, any letter case, numbers in quotes or with units.
/// </summary>
internal static class UserJson
{
    private static readonly JsonDocumentOptions Options = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = 32,
    };

    /// <summary>
    /// Parses a document that must be an object. <paramref name="what"/> names it in errors: "plan 'a.json'".
    /// </summary>
    public static JsonElement ParseObject(string text, string what)
    {
        try
        {
            JsonElement root = JsonElement.Parse(text, Options);
            return root.ValueKind == JsonValueKind.Object
                ? root
                : throw new BadInputException($"The {what} must be a JSON object, in braces.");
        }
        catch (JsonException error)
        {
            string cause = error.Message.Split(" LineNumber:")[0];
            throw new BadInputException(
                $"The {what} is not valid JSON at line {error.LineNumber + 1}, "
                    + $"column {error.BytePositionInLine + 1}: {cause}",
                error
            );
        }
    }

    /// <summary>
    /// An object's values under the known spelling of their keys. Unknown and repeated keys are errors; nulls are left
    /// out.
    /// </summary>
    public static Dictionary<string, JsonElement> Members(
        JsonElement element,
        IReadOnlyCollection<string> knownKeys,
        string what
    )
    {
        if (element.ValueKind != JsonValueKind.Object)
        {
            throw new BadInputException($"The {what} must be a JSON object, in braces.");
        }

        var members = new Dictionary<string, JsonElement>();
        foreach (JsonProperty property in element.EnumerateObject())
        {
            string key = KnownNames.Resolve(Unescaped(() => property.Name, what), knownKeys, $"{what} key");
            if (property.Value.ValueKind != JsonValueKind.Null && !members.TryAdd(key, property.Value))
            {
                throw new BadInputException($"The {what} gives '{key}' twice.");
            }
        }

        return members;
    }

    /// <summary>A string, number or boolean as the text a user would type for a flag.</summary>
    public static string Text(JsonElement value, string name) =>
        value.ValueKind switch
        {
            JsonValueKind.String => Unescaped(() => value.GetString()!, name),
            JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => value.GetRawText(),
            _ => throw new BadInputException(
                $"{name}: expected a single value, not a JSON {value.ValueKind.ToString().ToLowerInvariant()}."
            ),
        };

    /// <summary>The texts of an array's items, or the one text of a single value.</summary>
    public static string[] Items(JsonElement value, string name) =>
        value.ValueKind == JsonValueKind.Array
            ? [.. value.EnumerateArray().Select(item => Text(item, name))]
            : [Text(value, name)];

    private static string Unescaped(Func<string> read, string name)
    {
        try
        {
            return read();
        }
        catch (InvalidOperationException error)
        {
            throw new BadInputException($"{name}: a \\u escape is not a whole character.", error);
        }
    }
}
