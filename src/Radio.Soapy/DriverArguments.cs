using System.Globalization;

namespace Radio.Soapy;

/// <summary>SoapySDR's "K=V,K=V" arguments, in the order given. A later value of a key replaces an earlier one.</summary>
internal sealed class DriverArguments
{
    private readonly OrderedDictionary<string, string> values = [];

    private DriverArguments(string? text)
    {
        foreach (string item in Items(text))
        {
            string[] pair = item.Split('=', 2, StringSplitOptions.TrimEntries);
            values[pair[0]] = pair.Length > 1 ? pair[1] : "";
        }
    }

    public IEnumerable<string> Keys => values.Keys;

    public string? this[string key] => values.GetValueOrDefault(key);

    public static DriverArguments Parse(string? text) => new(text);

    /// <summary>Our stream arguments under the user's, which must all be pairs.</summary>
    public static DriverArguments ForStream(string ours, string? users) =>
        Array.Find(Items(users), item => item.Split('=', 2) is not [{ Length: > 0 }, { Length: > 0 }]) is string mistake
            ? throw new BadInputException(
                $"'{mistake}' is not a stream argument. Write them like buffers=32,buflen=8192."
            )
            : new($"{ours},{users}");

    /// <summary>A size. Drivers allocate whatever they are told to, so it is checked here.</summary>
    public long Count(string key, long otherwise, long least, long most) =>
        this[key] switch
        {
            null => otherwise,
            var text
                when long.TryParse(text, CultureInfo.InvariantCulture, out long count)
                    && count >= least
                    && count <= most => count,
            var text => throw new BadInputException(
                $"The radio's argument {key} must be a whole number from {least} to {most}, not '{text}'."
            ),
        };

    /// <summary>Those whose keys <paramref name="other"/> lacks.</summary>
    public DriverArguments Except(DriverArguments other) => new(Join(values.Where(pair => other[pair.Key] is null)));

    public override string ToString() => Join(values);

    private static string[] Items(string? text) =>
        (text ?? "").Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static string Join(IEnumerable<KeyValuePair<string, string>> pairs) =>
        string.Join(',', pairs.Select(pair => $"{pair.Key}={pair.Value}"));
}
