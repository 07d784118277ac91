using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Radio.Channels;
using Radio.Input;
using Radio.Settings;
using Radio.Simulation;
using Radio.Soapy;

namespace Radio.Experiments;

/// <summary>A plan as JSON. Flags go through the same options, so both read values alike.</summary>
internal static class PlanFormat
{
    /// <summary>From version 2 a sample rate above the bandwidth oversamples. In version 1 it widened the signal.</summary>
    public const int Version = 2;

    /// <summary>Room for the largest channel file, escaped.</summary>
    public const int MaxBytes = 10 << 20;

    private const string VersionKey = "version";
    private const string ModesKey = "modes";
    private const string NamesKey = "names";
    private const string ChannelDataKey = "channel_data";

    private static readonly JsonSerializerOptions Readable = new()
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static IReadOnlyList<Setting> Keys => Setting.Of<PlanOptions>();

    public static ExperimentPlan Load(string path) =>
        Parse(UserText.ReadFile(path, "plan", MaxBytes), $"plan '{path}'", file =>
            ChannelFiles.Read(Path.Combine(Path.GetDirectoryName(path) ?? "", file))
        );

    /// <summary>Reads a plan that may come from anyone, so it opens no file.</summary>
    public static ExperimentPlan Parse(string json, string what) =>
        Parse(json, what, _ =>
            throw new BadInputException(
                $"This {what} may not name a channel file. Put the file's text in {ChannelDataKey}."
            )
        );

    private static ExperimentPlan Parse(string json, string what, ChannelSource files)
    {
        string[] known = [VersionKey, ModesKey, NamesKey, ChannelDataKey, .. Keys.Select(key => key.Field)];
        Dictionary<string, JsonElement> members = UserJson.Members(UserJson.ParseObject(json, what), known, "plan");
        long version = ReadVersion(members, what);
        if (members.ContainsKey("snr") && members.ContainsKey("levels"))
        {
            throw new BadInputException($"The {what} gives both snr and levels. Keep one.");
        }

        var plan = new ExperimentPlan();
        if (members.TryGetValue(ModesKey, out JsonElement modes))
        {
            plan = plan.WithModes(UserJson.Items(modes, ModesKey));
        }

        if (members.TryGetValue(NamesKey, out JsonElement names))
        {
            plan = plan.WithNames(UserJson.Items(names, NamesKey));
        }

        var source = new SettingsSource();
        foreach (Setting key in Keys.Where(key => members.ContainsKey(key.Field)))
        {
            source.Add(key, members[key.Field], key.Field);
        }

        if (members.TryGetValue(ChannelDataKey, out JsonElement data))
        {
            files = name => ChannelFile.Parse(UserJson.Text(data, ChannelDataKey).ReplaceLineEndings("\n"), name);
        }

        plan = plan.With(source, files);
        if (members.ContainsKey(ChannelDataKey) && plan.Channel?.Fading?.Source is null)
        {
            throw new BadInputException($"The {what} gives {ChannelDataKey}, which needs a channel like file=room.");
        }

        bool overclocked = version == 1 && plan is { ChannelWidth: null, Offset: 0, Sampling.IsOversampled: true };
        return (plan with { Overclocked = overclocked }).Validate();
    }

    public static ExperimentPlan WithModes(this ExperimentPlan plan, IReadOnlyCollection<string> modes) =>
        modes.Count is > 0 and <= ExperimentPlan.MaxArms
            ? plan with
            {
                Arms = [.. modes.Select(Arm.Parse)],
                Names = [],
            }
            : throw new BadInputException(
                $"An experiment takes 1 to {ExperimentPlan.MaxArms} modes, not {modes.Count}."
            );

    public static ExperimentPlan WithNames(this ExperimentPlan plan, IEnumerable<string> names) =>
        plan with
        {
            Names = [.. names.Select(name => name.Trim())],
        };

    /// <summary>Changes the keys that this process's own user gives. A channel may name the plan's file, or one on disk.</summary>
    public static ExperimentPlan With(this ExperimentPlan plan, SettingsSource source) =>
        plan.With(source, path =>
            plan.Channel?.Fading is { } own && own.Name == ChannelFile.Prefix + path ? own : ChannelFiles.Read(path)
        );

    private static ExperimentPlan With(this ExperimentPlan plan, SettingsSource source, ChannelSource files) =>
        SettingsBinder.Layer(source).Read<PlanOptions>().Change(plan, files);

    public static JsonElement ToJson(this ExperimentPlan plan)
    {
        // A plan that means the same in version 1 says so, and stays readable for programs that know no other.
        var json = new JsonObject
        {
            [VersionKey] = plan.Sampling.IsOversampled ? Version : 1,
            [ModesKey] = new JsonArray([.. plan.Arms.Select(arm => JsonValue.Create(arm.Name))]),
        };
        if (plan.Names.Count > 0)
        {
            json[NamesKey] = JsonSerializer.SerializeToNode(plan.Names);
        }

        PlanOptions options = PlanOptions.Of(plan);
        foreach (Setting key in Keys)
        {
            if (key.ValueIn(options) is object value)
            {
                json[key.Field] = ToNode(value);
            }
        }

        // A stored plan holds its channel, so that it means the same wherever the file goes.
        if (plan.Channel?.Fading?.Source is string text)
        {
            json[ChannelDataKey] = text;
        }

        return JsonSerializer.SerializeToElement(json);
    }

    public static string ToText(this ExperimentPlan plan) => JsonSerializer.Serialize(plan.ToJson(), Readable) + "\n";

    private static long ReadVersion(Dictionary<string, JsonElement> members, string what)
    {
        if (!members.TryGetValue(VersionKey, out JsonElement given))
        {
            return Version;
        }

        long version = Quantity.ParseInteger(UserJson.Text(given, VersionKey), VersionKey, 1, int.MaxValue);
        return version <= Version
            ? version
            : throw new BadInputException(
                $"The {what} is in version {version} of the format and this program reads up to {Version}. Update Radio."
            );
    }

    private static JsonNode? ToNode(object value) =>
        value switch
        {
            double[] sweep => string.Join(',', sweep),
            RadioGain { Stages: string stages } => stages,
            RadioGain gain => gain.Db,
            _ => JsonSerializer.SerializeToNode(value),
        };
}
