using System.Globalization;
using Radio.Channels;
using Radio.Input;
using Radio.Phy;
using Radio.Settings;

namespace Radio.Experiments;

internal sealed record StoredChannel(string Channel, string Data);

/// <summary>A key of the plan, the channel or the modes, and the values that a study gives it, as they were typed.</summary>
internal sealed record Variation(string Key, IReadOnlyList<string> Values)
{
    public const int MostValues = 200;

    private const string Flag = "--vary";

    // A study's runs must differ in what they measure, not in where they are or how long they wait.
    private static readonly string[] FixedKeys = ["label", "snr", "levels", "iq_in", "iq_out", "timeout", "repeat"];

    private static IEnumerable<Setting> PlanKeys => PlanFormat.Keys.Where(key => !FixedKeys.Contains(key.Field));

    /// <summary>For each value that names a channel file, the channel as it was when the study began.</summary>
    public IReadOnlyDictionary<string, StoredChannel>? Channels { get; init; }

    /// <summary>Reads KEY=V1,V2 or KEY=FIRST:STEP:LAST. Values that hold commas are separated by semicolons.</summary>
    public static Variation Parse(string text)
    {
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [string typed, { Length: > 0 } list])
        {
            throw new BadInputException(
                $"{Flag}: write '{text}' as KEY=V1,V2, like payload=100,200,400 or n=24:24:96."
            );
        }

        string[] known = [.. PlanKeys.Select(key => key.Field), .. ChannelSettings.KeyNames, .. ModeVariants.KeyNames];
        string key = KnownNames.Resolve(typed, known, $"{Flag} key");
        const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        string[] values = [.. list.Split(list.Contains(';') ? ';' : ',', Tidy).SelectMany(item => Expand(key, item))];
        if (values.Length is 0 or > MostValues)
        {
            throw new BadInputException($"{Flag}: a study takes 1 to {MostValues} values, not {values.Length}.");
        }

        return values.CountBy(value => value).FirstOrDefault(value => value.Value > 1).Key is string twice
            ? throw new BadInputException($"{Flag}: the value '{twice}' is given twice.")
            : new(key, values);
    }

    /// <summary>A value's place on an axis; null if it is no number or fraction.</summary>
    public static double? Number(string value) =>
        value.Split('/') switch
        {
            [string whole] when Quantity.TryParse(whole, out double number) => number,
            [string top, string bottom]
                when Quantity.TryParse(top, out double a) && Quantity.TryParse(bottom, out double b) && b != 0 => a / b,
            _ => null,
        };

    /// <summary>The plan with the key at this value.</summary>
    public ExperimentPlan Apply(ExperimentPlan plan, string value)
    {
        try
        {
            string setting = $"{Key}={value}";
            return (
                Changed(plan, value) with
                {
                    Label = plan.Label is null ? setting : $"{plan.Label}: {setting}",
                }
            ).Validate();
        }
        catch (BadInputException error)
        {
            throw new BadInputException($"{Flag} {Key}={value}: {error.Message}", error);
        }
    }

    private static IEnumerable<string> Expand(string key, string item) =>
        item.Count(letter => letter == ':') == 2
        && !ModeVariants.TakesColons(key)
        && Number(item.Split(':')[0]) is not null
            ? Quantity
                .ParseList(item, Flag, double.MinValue, double.MaxValue)
                .Select(value => value.ToString(CultureInfo.InvariantCulture))
            : [item];

    private ExperimentPlan Changed(ExperimentPlan plan, string value)
    {
        if (Channels?.GetValueOrDefault(value) is StoredChannel stored)
        {
            return plan with
            {
                Channel = ChannelSettings.Parse(stored.Channel, name => ChannelFile.Parse(stored.Data, name)),
            };
        }

        if (PlanKeys.FirstOrDefault(key => key.Field == Key) is Setting setting)
        {
            return plan.With(new SettingsSource().Add(setting.Key, value, Key));
        }

        if (value.Contains(','))
        {
            throw new BadInputException("the key takes one value. Use a point for decimals.");
        }

        if (ChannelSettings.KeyNames.Contains(Key))
        {
            ChannelSettings channel = plan.Channel
                ?? throw new BadInputException("it is a key of the built-in channel, which this run does not use.");
            return plan with { Channel = channel.With(Key, value) };
        }

        Arm[] changed = [.. plan.Arms.Select(arm => ModeVariants.Applies(Key, arm.Mode) ? WithKey(arm, value) : arm)];
        return plan.Arms.Any(arm => ModeVariants.Applies(Key, arm.Mode))
            ? plan with
            {
                Arms = changed,
            }
            : throw new BadInputException("the key applies to none of the arms.");
    }

    private Arm WithKey(Arm arm, string value)
    {
        IEnumerable<string> others = arm.Name.Split(',').Where(item => !KnownNames.Same(item.Split('=')[0], Key));
        return Arm.Parse(string.Join(',', [.. others, $"{Key}={value}"]));
    }
}
