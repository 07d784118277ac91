using System.Globalization;
using Radio.Coding;
using Radio.Input;
using Radio.Pas;
using Radio.Shaping;

namespace Radio.Phy;

/// <summary>Reads and writes mode strings, BASE[,key=value...].</summary>
internal static class ModeText
{
    public const int MaxLength = 500;
    public const int MaxRateDenominator = 1024;

    // Four decimals name a fraction: 2.6667 is 8/3.
    private const double RateTolerance = 5.01e-5;

    private static readonly string[] Layouts = ["legacy", "ht20", "ht40"];
    private static readonly string[] ShapingKeys = ["shaper", "rate", "n", "mantissa"];
    private static readonly string[] HtKeys = ["code", "gi", .. ShapingKeys];
    private static readonly string[] PasKeys =
    [
        "layout",
        "qam",
        "code",
        "code-length",
        "code-rate",
        .. ShapingKeys,
        "composition",
    ];
    private static readonly Dictionary<string, ModeSpec> Bases = Enum.GetValues<Layout>()
        .SelectMany(layout => Enumerable.Range(0, ModeSpec.Rates).Select(mcs => ModeSpec.Standard(layout, mcs)))
        .Append(ModeSpec.DefaultPas)
        .ToDictionary(BaseName);

    /// <summary>Reads the text, without asking whether the mode can exist.</summary>
    public static ModeSpec Read(string text)
    {
        (ModeSpec spec, Dictionary<string, string> values) = Split(text);
        foreach ((string key, string value) in values)
        {
            spec = key switch
            {
                "layout" => spec with { Layout = (Layout)Choose(key, value, Layouts) },
                "qam" => spec with { BitsPerSubcarrier = 4 + 2 * Choose(key, value, "16", "64", "256") },
                "code" => spec with { Ldpc = Choose(key, value, "bcc", "ldpc") == 1 },
                "code-length" => spec with { CodeLength = LdpcCode.Lengths[Choose(key, value, "648", "1296", "1944")] },
                "code-rate" => spec with
                {
                    CodeRate = (CodeRate)Choose(
                        key,
                        value,
                        [.. Enum.GetValues<CodeRate>().Select(rate => rate.Text())]
                    ),
                },
                "gi" => spec with { ShortGuard = Choose(key, value, "long", "short") == 1 },
                "rate" => spec with { ShapedRate = ReadRate(value) },
                "n" => spec with
                {
                    GivenBlockLength = (int)Quantity.ParseInteger(value, "Mode key n", 1, ShaperLimits.MaxLength),
                },
                "mantissa" => spec with
                {
                    Mantissa = (int)
                        Quantity.ParseInteger(
                            value,
                            "Mode key mantissa",
                            ShaperLimits.MinMantissa,
                            ShaperLimits.MaxMantissa
                        ),
                },
                "composition" => spec with { Composition = ReadComposition(value) },
                _ => spec,
            };
        }

        spec = spec with { Shaper = ReadShaper(spec, values) };
        if (spec.Format == FrameFormat.Pas && spec.Ldpc && spec.CodeLength == 0)
        {
            spec = spec with { CodeLength = ModeSpec.DefaultCodeLength };
        }

        // A uniform mode has a rate of its own, which may be stated but not changed.
        return spec.Shaper is null && (!values.ContainsKey("rate") || spec.Rate == spec.Unshaped.Rate)
            ? spec with
            {
                ShapedRate = null,
            }
            : spec;
    }

    /// <summary>Whether the text itself names <paramref name="key"/>, rather than leaving it to its default.</summary>
    public static bool Gives(string text, string key) => Split(text).Values.ContainsKey(key);

    public static string Write(in ModeSpec spec)
    {
        bool pas = spec.Format == FrameFormat.Pas;
        (string Key, object? Value, bool Written)[] keys =
        [
            ("layout", Layouts[(int)spec.Layout], pas && spec.Layout != Layout.Legacy),
            (
                "qam",
                1 << spec.BitsPerSubcarrier,
                pas && spec.BitsPerSubcarrier != ModeSpec.DefaultPas.BitsPerSubcarrier
            ),
            ("code", "ldpc", spec.Ldpc),
            ("code-length", spec.CodeLength, spec.CodeLength != (pas && spec.Ldpc ? ModeSpec.DefaultCodeLength : 0)),
            ("code-rate", spec.CodeRate.Text(), pas && spec.CodeRate != ModeSpec.DefaultPas.CodeRate),
            ("gi", "short", spec.ShortGuard),
            ("shaper", spec.Shaper?.Text() ?? "none", spec.Shaper != (pas ? ShaperKind.Ess : null)),
            (
                "rate",
                spec.ShapedRate,
                spec.ShapedRate is Fraction rate && !(pas && spec.Shaper is not null && rate == ModeSpec.DefaultRate)
            ),
            (
                "n",
                spec.GivenBlockLength,
                spec.GivenBlockLength != 0 && spec.GivenBlockLength != spec.DefaultBlockLength
            ),
            ("mantissa", spec.Mantissa, spec.Mantissa != 0),
            ("composition", spec.Composition, spec.Composition is not null),
        ];
        return BaseName(spec)
            + string.Concat(
                keys.Where(key => key.Written)
                    .Select(key => string.Create(CultureInfo.InvariantCulture, $",{key.Key}={key.Value}"))
            );
    }

    private static string BaseName(ModeSpec spec) =>
        spec.Format switch
        {
            FrameFormat.Legacy => $"legacy-{spec.LegacyMbps}",
            FrameFormat.Ht => $"{Layouts[(int)spec.Layout]}-mcs{spec.Mcs}",
            _ => "pas",
        };

    private static (ModeSpec Base, Dictionary<string, string> Values) Split(string text)
    {
        if (text.Length > MaxLength)
        {
            throw new BadInputException($"A mode has at most {MaxLength} characters, not {text.Length}.");
        }

        if (
            text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            is not [string name, .. string[] settings]
        )
        {
            throw new BadInputException("The mode is empty. Write it like legacy-54, ht20-mcs7 or pas,rate=2.");
        }

        ModeSpec spec = Bases[KnownNames.Resolve(name, Bases.Keys, "mode")];
        string[] allowed = spec.Format switch
        {
            FrameFormat.Legacy => ShapingKeys,
            FrameFormat.Ht => HtKeys,
            _ => PasKeys,
        };
        var values = new Dictionary<string, string>();
        foreach (string setting in settings)
        {
            if (setting.Split('=', StringSplitOptions.TrimEntries) is not [string typed, string value])
            {
                throw new BadInputException(
                    $"Mode '{text}': write '{setting}' as key=value. Decimals take a point, and a composition is written like 37:30:19:10."
                );
            }

            string key = KnownNames.Resolve(typed, PasKeys.Union(HtKeys), "mode key");
            if (!allowed.Contains(key))
            {
                throw new BadInputException(
                    $"Mode '{text}': {BaseName(spec)} has no key '{key}'. Its keys are {string.Join(", ", allowed)}."
                );
            }

            if (!values.TryAdd(key, value))
            {
                throw new BadInputException($"Mode '{text}' gives '{key}' twice.");
            }
        }

        return (spec, values);
    }

    private static int Choose(string key, string value, params string[] choices)
    {
        int index = Array.FindIndex(choices, choice => choice.Equals(value, StringComparison.OrdinalIgnoreCase));
        return index >= 0
            ? index
            : throw new BadInputException(
                $"Mode key {key} cannot be '{value}'. The nearest is {key}={KnownNames.Nearest(value, choices)}; it takes {string.Join(", ", choices)}."
            );
    }

    private static ShaperKind? ReadShaper(in ModeSpec spec, Dictionary<string, string> values)
    {
        if (values.TryGetValue("shaper", out string? name))
        {
            int index = Choose("shaper", name, ["none", .. ShaperKinds.Names]);
            return index == 0 ? null : (ShaperKind)(index - 1);
        }

        return spec.Composition is not null ? ShaperKind.Ccdm
            : spec.ShapedRate is null ? null
            : ShaperKind.Ess;
    }

    private static Fraction ReadRate(string value)
    {
        const string Name = "Mode key rate";
        double rate = value.Split('/') is [string top, string bottom]
            ? Quantity.Parse(top, Name) / Quantity.Parse(bottom, Name)
            : Quantity.Parse(value, Name);
        if (rate is not (> 0 and < 100))
        {
            throw new BadInputException(
                $"{Name}: {value} is no rate. Give bits for each real dimension, like 2.25 or 8/3."
            );
        }

        Fraction nearest = Fraction.Nearest(rate, MaxRateDenominator);
        return Math.Abs(nearest.Value - rate) <= RateTolerance
            ? nearest
            : throw new BadInputException(
                $"{Name}: {value} is no fraction with a denominator of at most {MaxRateDenominator}. The nearest is rate={nearest}."
            );
    }

    private static string ReadComposition(string value) =>
        string.Join(
            ':',
            value
                .Split(':')
                .Select(count => Quantity.ParseInteger(count, "Mode key composition", 0, ShaperLimits.MaxLength))
        );
}
