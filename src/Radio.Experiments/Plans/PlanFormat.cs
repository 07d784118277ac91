using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Radio.Channels;
using Radio.Input;
using Radio.Transports.Soapy;

namespace Radio.Experiments;

/// <summary>A plan as JSON. Flags go through the same keys, so both read values alike.</summary>
internal static class PlanFormat
{
    public const int Version = 1;
    public const int MaxBytes = 1 << 20;
    public const int LongestLabel = 200;

    private const string VersionKey = "version";
    private const string ModesKey = "modes";

    private static readonly JsonSerializerOptions Readable = new()
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private static readonly Key[] Keys =
    [
        new("label", plan => plan.Label, (plan, value) => plan with { Label = value.Line(LongestLabel) }),
        new(
            "payload",
            plan => plan.Payload,
            (plan, value) =>
                plan with
                {
                    Payload = (int)value.Integer(FrameSchedule.ShortestPayload, Phy.Mode.MaxPsduLength),
                }
        ),
        new(
            "frames",
            plan => plan.Frames,
            (plan, value) => plan with { Frames = (int)value.Integer(1, ExperimentPlan.MaxFrames) }
        ),
        new("target_fer", plan => plan.TargetFer, (plan, value) => plan with { TargetFer = value.Number(1e-5, 0.5) }),
        new(
            "seed",
            plan => plan.Seed,
            (plan, value) => plan with { Seed = value.Integer(long.MinValue, long.MaxValue) }
        ),
        new(
            "channel",
            plan => plan.Channel?.ToString(),
            (plan, value) => plan with { Channel = ChannelSettings.Parse(value.Text) }
        ),
        new(
            "snr",
            plan => List(plan.Snr),
            (plan, value) =>
                plan with
                {
                    Snr = value.Sweep(ExperimentPlan.LowestSnrDb, ExperimentPlan.HighestSnrDb),
                    Levels = null,
                },
            IsList: true
        ),
        new(
            "levels",
            plan => List(plan.Levels),
            (plan, value) => plan with { Levels = value.Sweep(ExperimentPlan.LowestLevelDb, 0), Snr = null },
            IsList: true
        ),
        new("sample_rate", plan => plan.SampleRate, (plan, value) => plan with { SampleRate = value.Number(1e5, 1e8) }),
        new("back_off", plan => plan.BackOffDb, (plan, value) => plan with { BackOffDb = value.Number(0, 60) }),
        new("timeout", plan => plan.Timeout, (plan, value) => plan with { Timeout = value.Number(1, 3600) }),
        new("repeat", plan => plan.Repeat, (plan, value) => plan with { Repeat = value.Number(0, 86_400) }),
        new("iq_in", plan => plan.IqIn, (plan, value) => plan with { IqIn = value.Text }),
        new("iq_out", plan => plan.IqOut, (plan, value) => plan with { IqOut = value.Text }),
        RadioKey(
            "device",
            radio => radio.Device.Length > 0 ? radio.Device : null,
            (radio, value) => radio with { Device = value.Line(1000) }
        ),
        RadioKey(
            "frequency",
            radio => radio.Frequency,
            (radio, value) => radio with { Frequency = value.Number(1e3, 1e12) }
        ),
        RadioKey("rx_gain", radio => radio.RxGain, (radio, value) => radio with { RxGain = value.Number(-200, 200) }),
        RadioKey("tx_gain", radio => radio.TxGain, (radio, value) => radio with { TxGain = value.Number(-200, 200) }),
        RadioKey(
            "bandwidth",
            radio => radio.Bandwidth,
            (radio, value) => radio with { Bandwidth = value.Number(1e3, 1e9) }
        ),
        RadioKey(
            "lo_offset",
            radio => radio.LoOffset,
            (radio, value) => radio with { LoOffset = value.Number(-1e9, 1e9) }
        ),
        RadioKey(
            "rx_antenna",
            radio => radio.RxAntenna,
            (radio, value) => radio with { RxAntenna = value.Line(LongestLabel) }
        ),
        RadioKey(
            "tx_antenna",
            radio => radio.TxAntenna,
            (radio, value) => radio with { TxAntenna = value.Line(LongestLabel) }
        ),
        RadioKey(
            "clock_source",
            radio => radio.ClockSource,
            (radio, value) => radio with { ClockSource = value.Line(LongestLabel) }
        ),
    ];

    public static ExperimentPlan Load(string path) =>
        Parse(UserText.ReadFile(path, "plan", MaxBytes), $"plan '{path}'");

    public static ExperimentPlan Parse(string json, string what)
    {
        JsonElement root = UserJson.ParseObject(json, what);
        Dictionary<string, JsonElement> members = UserJson.Members(
            root,
            [VersionKey, ModesKey, .. Keys.Select(key => key.Name)],
            "plan"
        );
        if (
            members.TryGetValue(VersionKey, out JsonElement version)
            && Quantity.ParseInteger(UserJson.Text(version, VersionKey), VersionKey, 1, int.MaxValue) > Version
        )
        {
            throw new BadInputException(
                $"The {what} is in version {version} of the format and this program reads up to {Version}. Update Radio."
            );
        }

        if (members.ContainsKey("snr") && members.ContainsKey("levels"))
        {
            throw new BadInputException($"The {what} gives both snr and levels. Keep one.");
        }

        var plan = new ExperimentPlan();
        if (members.TryGetValue(ModesKey, out JsonElement modes))
        {
            plan = plan.WithModes(Items(modes, ModesKey));
        }

        foreach (Key key in Keys.Where(key => members.ContainsKey(key.Name)))
        {
            JsonElement value = members[key.Name];
            plan = key.Set(
                plan,
                new(
                    key.IsList ? string.Join(',', ListItems(value, key.Name)) : UserJson.Text(value, key.Name),
                    key.Name
                )
            );
        }

        return plan.Validate();
    }

    public static ExperimentPlan WithModes(this ExperimentPlan plan, IReadOnlyCollection<string> modes) =>
        modes.Count is > 0 and <= ExperimentPlan.MaxArms
            ? plan with
            {
                Arms = [.. modes.Select(Arm.Parse)],
            }
            : throw new BadInputException(
                $"An experiment takes 1 to {ExperimentPlan.MaxArms} modes, not {modes.Count}."
            );

    /// <summary>Sets the key that a flag such as --target-fer names.</summary>
    public static ExperimentPlan WithFlag(this ExperimentPlan plan, string flag, string text) =>
        Keys.Single(key => KnownNames.Same(key.Name, flag)).Set(plan, new(text, flag));

    public static JsonElement ToJson(this ExperimentPlan plan)
    {
        var json = new JsonObject
        {
            [VersionKey] = Version,
            [ModesKey] = new JsonArray([.. plan.Arms.Select(arm => JsonValue.Create(arm.Name))]),
        };
        foreach (Key key in Keys)
        {
            if (key.Get(plan) is JsonNode value)
            {
                json[key.Name] = value;
            }
        }

        return JsonSerializer.SerializeToElement(json);
    }

    public static string ToText(this ExperimentPlan plan) => JsonSerializer.Serialize(plan.ToJson(), Readable) + "\n";

    private static JsonNode? List(IReadOnlyList<double>? values) => values is null ? null : string.Join(',', values);

    private static string[] Items(JsonElement value, string name) =>
        value.ValueKind == JsonValueKind.Array
            ? [.. value.EnumerateArray().Select(item => UserJson.Text(item, name))]
            : [UserJson.Text(value, name)];

    // In an array, "17,5" is a decimal comma and not two values.
    private static string[] ListItems(JsonElement value, string name)
    {
        string[] items = Items(value, name);
        return value.ValueKind == JsonValueKind.Array && items.FirstOrDefault(item => item.Contains(',')) is string odd
            ? throw new BadInputException($"{name}: '{odd}' is not a number. Use a point for decimals.")
            : items;
    }

    private static Key RadioKey(
        string name,
        Func<RadioSettings, JsonNode?> get,
        Func<RadioSettings, Value, RadioSettings> set
    ) => new(name, plan => get(plan.Radio), (plan, value) => plan with { Radio = set(plan.Radio, value) });

    private sealed record Key(
        string Name,
        Func<ExperimentPlan, JsonNode?> Get,
        Func<ExperimentPlan, Value, ExperimentPlan> Set,
        bool IsList = false
    );

    private readonly record struct Value(string Text, string Name)
    {
        public double Number(double min, double max) => Quantity.Parse(Text, Name, min, max);

        public long Integer(long min, long max) => Quantity.ParseInteger(Text, Name, min, max);

        public double[] Sweep(double min, double max) =>
            [.. Quantity.ParseList(Text, Name, min, max).Distinct().OrderDescending()];

        public string Line(int longest) =>
            Text.Length <= longest
                ? Text.Trim()
                : throw new BadInputException($"{Name}: the text is longer than the limit of {longest} characters.");
    }
}
