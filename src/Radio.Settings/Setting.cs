using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Reflection;
using System.Text.Json;
using Radio.Input;
using Radio.Soapy;

namespace Radio.Settings;

/// <summary>
/// One setting under its four spellings: IqIn in the settings file, RADIO_IQ_IN in the environment, --iq-in as a flag,
/// and iq_in in a plan or a request.
/// </summary>
internal sealed class Setting
{
    public const string VariablePrefix = "RADIO_";

    private readonly PropertyInfo property;
    private readonly SettingAttribute attribute;

    private Setting(PropertyInfo property, SettingAttribute attribute)
    {
        this.property = property;
        this.attribute = attribute;
    }

    public string Key => property.Name;

    public string Flag => FlagOf(Key);

    public string Variable => VariableOf(Key);

    public string Field => attribute.Field ?? JsonNamingPolicy.SnakeCaseLower.ConvertName(Key);

    public string? Placeholder => attribute.Placeholder;

    public string Description => attribute.Description;

    public bool RadioOnly => attribute.RadioOnly;

    /// <summary>Whether it takes several numbers, which a JSON file may give as an array.</summary>
    public bool IsList => property.PropertyType == typeof(double[]);

    /// <summary>The settings of an options class: its own in the order written, then those that it inherits.</summary>
    public static IReadOnlyList<Setting> Of<TOptions>()
        where TOptions : SharedOptions => Schema<TOptions>.Settings;

    public static string FlagOf(string key) => $"--{JsonNamingPolicy.KebabCaseLower.ConvertName(key)}";

    public static string VariableOf(string key) => VariablePrefix + JsonNamingPolicy.SnakeCaseUpper.ConvertName(key);

    public object? ValueIn(SharedOptions options) => property.GetValue(options);

    /// <summary>Reads the text into the options. <paramref name="name"/> is what errors call the setting.</summary>
    public void Bind(SharedOptions options, string text, string name) => property.SetValue(options, Parse(text, name));

    private static bool ParseSwitch(string text, string name) =>
        text.Trim().ToUpperInvariant() switch
        {
            "TRUE" or "ON" or "YES" or "1" => true,
            "FALSE" or "OFF" or "NO" or "0" => false,
            _ => throw new BadInputException($"{name}: '{text}' is neither true nor false."),
        };

    private object Parse(string text, string name)
    {
        RangeAttribute? range = property.GetCustomAttribute<RangeAttribute>();
        double min = Convert.ToDouble(range?.Minimum ?? double.MinValue, CultureInfo.InvariantCulture);
        double max = Convert.ToDouble(range?.Maximum ?? double.MaxValue, CultureInfo.InvariantCulture);
        return property.PropertyType switch
        {
            var type when type == typeof(double?) => Quantity.Parse(text, name, min, max),
            var type when type == typeof(int?) => (int)Quantity.ParseInteger(text, name, (long)min, (long)max),
            var type when type == typeof(long?) => Quantity.ParseInteger(text, name, long.MinValue, long.MaxValue),
            var type when type == typeof(bool?) => ParseSwitch(text, name),
            var type when type == typeof(double[]) => Quantity.ParseList(text, name, min, max),
            var type when type == typeof(RadioGain) => RadioGain.Parse(text, name),
            _ => ParseText(text, name),
        };
    }

    private string ParseText(string text, string name)
    {
        if (property.GetCustomAttribute<AllowedValuesAttribute>() is { } allowed)
        {
            return allowed.Values.Cast<string>().FirstOrDefault(choice => KnownNames.Same(choice, text))
                ?? throw new BadInputException($"{name}: '{text}' is not one of {string.Join(", ", allowed.Values)}.");
        }

        if (property.GetCustomAttribute<MaxLengthAttribute>() is not { Length: int longest })
        {
            return text;
        }

        return text.Length <= longest
            ? text.Trim()
            : throw new BadInputException($"{name}: the text is longer than the limit of {longest} characters.");
    }

    private static class Schema<TOptions>
    {
        public static readonly Setting[] Settings =
        [
            .. from property in typeof(TOptions).GetProperties()
            let attribute = property.GetCustomAttribute<SettingAttribute>()
            where attribute is not null
            // The native library has no metadata tokens.
            let place = property.HasMetadataToken() ? property.MetadataToken : 0
            orderby property.DeclaringType != typeof(TOptions), place
            select new Setting(property, attribute),
        ];
    }
}
