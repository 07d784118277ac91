using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Options;

namespace Radio.Settings;

/// <summary>Binds configuration to options, reading numbers with their units and naming the place of each mistake.</summary>
internal static class SettingsBinder
{
    /// <summary>A later source overrides an earlier one.</summary>
    public static IConfigurationRoot Layer(params IEnumerable<SettingsSource> sources) =>
        sources
            .Aggregate<SettingsSource, IConfigurationBuilder>(new ConfigurationBuilder(), (builder, source) =>
                builder.Add(source)
            )
            .Build();

    /// <summary>The options, once they have passed the validators. The first failure is thrown as bad input.</summary>
    public static TOptions Read<TOptions>(
        this IConfigurationRoot configuration,
        params IValidateOptions<TOptions>[] validators
    )
        where TOptions : SharedOptions, new()
    {
        var binding = new ConfigureOptions<TOptions>(options => Bind(configuration, options));
        try
        {
            return new OptionsFactory<TOptions>([binding], [], validators).Create(Options.DefaultName);
        }
        catch (OptionsValidationException error)
        {
            throw new BadInputException(error.Failures.First(), error);
        }
    }

    private static void Bind<TOptions>(IConfigurationRoot configuration, TOptions options)
        where TOptions : SharedOptions
    {
        foreach (Setting setting in Setting.Of<TOptions>())
        {
            if (configuration[setting.Key] is string text)
            {
                string origin = configuration
                    .Providers.OfType<SettingsSource>()
                    .Select(source => source.OriginOf(setting.Key))
                    .LastOrDefault(origin => origin is not null)
                    ?? setting.Key;
                options.Origins[setting.Key] = origin;
                setting.Bind(options, text, origin);
            }
        }
    }
}
