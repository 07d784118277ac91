using System.CommandLine;
using Radio.Settings;

namespace Radio.Host.Cli;

/// <summary>A flag for each setting. Values are read as text, so that files, variables and flags share one parser.</summary>
internal sealed class SettingFlags(IEnumerable<Setting> settings)
{
    private readonly Dictionary<Setting, Option<string>> flags = settings.ToDictionary(
        setting => setting,
        setting => new Option<string>(setting.Flag)
        {
            Description = setting.Description,
            HelpName = setting.Placeholder ?? "true|false",
            Arity = setting.Placeholder is null ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne,
        }
    );

    public IEnumerable<Option> Options => flags.Values;

    /// <summary>Adds the flags that were given to the source. A switch may stand alone.</summary>
    public TSource Fill<TSource>(TSource source, ParseResult arguments)
        where TSource : SettingsSource
    {
        foreach ((Setting setting, Option<string> flag) in flags.Where(pair => arguments.Has(pair.Value)))
        {
            string text = arguments.GetValue(flag) ?? bool.TrueString;

            // The parser would take a misspelt flag that follows a switch for its value.
            if (setting.Placeholder is null && text.StartsWith("--", StringComparison.Ordinal))
            {
                throw Mistakes.UnknownFlag(arguments.CommandResult.Command, text);
            }

            source.Add(setting.Key, text, setting.Flag);
        }

        return source;
    }
}
