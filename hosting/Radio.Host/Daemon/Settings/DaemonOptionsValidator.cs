using Microsoft.Extensions.Options;
using Radio.Files;
using Radio.Transports;

namespace Radio.Host.Daemon;

/// <summary>
/// Refuses settings that cannot go together. One that would have no effect is a mistake too, which is better found now
/// than after a night's run.
/// </summary>
internal sealed class DaemonOptionsValidator : IValidateOptions<DaemonOptions>
{
    public ValidateOptionsResult Validate(string? name, DaemonOptions options)
    {
        // A switch that is off asks for nothing.
        string[] given =
        [
            .. DaemonOptions
                .All.Where(setting => setting.ValueIn(options) is not (null or false))
                .Select(setting => setting.Key),
        ];
        string[] failures =
        [
            .. from rule in Rules(options)
            where rule.Applies
            from key in rule.Keys.Intersect(given)
            select $"{options.NameOf(key)}: {rule.Reason}",
        ];
        return failures.Length == 0 ? ValidateOptionsResult.Success : ValidateOptionsResult.Fail(failures);
    }

    private static IEnumerable<Rule> Rules(DaemonOptions options)
    {
        yield return new(
            options.Device is null,
            "it is a setting of a radio, and no --device is given.",
            [.. DaemonOptions.All.Where(setting => setting.RadioOnly).Select(setting => setting.Key)]
        );
        yield return new(
            options.Device is not null,
            $"give a radio or IQ addresses, not both ({options.NameOf(nameof(options.Device))} is set).",
            [nameof(options.IqIn), nameof(options.IqOut)]
        );
        yield return new(
            options is { Device: not null, Frequency: null },
            "a radio transmits only once you give it a --frequency.",
            [nameof(options.Transmit)]
        );
        yield return new(
            !options.IsDemo,
            "it sets up the built-in channel, which a radio or an IQ address replaces.",
            [nameof(options.Channel), nameof(options.Snr)]
        );
        yield return new(
            options is { IqIn: null, IqOut: not null },
            "nothing is received without --iq-in or --device.",
            [nameof(options.PacketsOut), nameof(options.Record), nameof(options.Pcap), nameof(options.AlsoReceive)]
        );
        yield return new(
            options is { IqIn: not null, IqOut: null },
            "nothing can be sent without --iq-out or --device.",
            [nameof(options.PacketsIn)]
        );
        yield return new(
            options.Device is null && !HasLiveOutput(options),
            "it needs a radio, a socket or a pipe to keep fed.",
            [nameof(options.Continuous)]
        );
        yield return new(
            File.Exists(options.Results),
            $"'{options.Results}' is a file, not a folder.",
            [nameof(options.Results)]
        );
    }

    private static bool HasLiveOutput(DaemonOptions options) =>
        options.IqOut is string address
        && (
            address == UserFiles.StandardStream
            || EndpointAddress.Parse(address, options.NameOf(nameof(options.IqOut))).Scheme
                != EndpointAddress.FileScheme
        );

    /// <summary>While it applies, none of the keys may be given.</summary>
    private sealed record Rule(bool Applies, string Reason, string[] Keys);
}
