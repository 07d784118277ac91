using System.Globalization;
using Radio.Input;

namespace Radio.Channels;

/// <summary>
/// What the built-in channel does, apart from noise. As text: a fading model, then impairments, like
/// "hiperlan2-d,cfo=20k,bits=8".
/// </summary>
internal sealed record ChannelSettings
{
    // I and Q then reach full scale at 5.6 standard deviations.
    private const double DefaultHeadroomDb = 15;

    private static readonly Key[] Keys =
    [
        new("cfo", -5e6, 5e6, s => s.CarrierOffsetHz, (s, value) => s with { CarrierOffsetHz = value }),
        new("sfo", -1000, 1000, s => s.SamplingOffsetPpm, (s, value) => s with { SamplingOffsetPpm = value }),
        new("doppler", 0, 10e3, s => s.DopplerHz, (s, value) => s with { DopplerHz = value }),
        new("phase-noise", 0, 1e6, s => s.LinewidthHz, (s, value) => s with { LinewidthHz = value }),
        new("amplifier", -10, 40, s => s.AmplifierBackOffDb, (s, value) => s with { AmplifierBackOffDb = value }),
        new("tx-iq-gain", -10, 10, s => s.TxIqGainDb, (s, value) => s with { TxIqGainDb = value }),
        new("tx-iq-phase", -45, 45, s => s.TxIqPhaseDegrees, (s, value) => s with { TxIqPhaseDegrees = value }),
        new("iq-gain", -10, 10, s => s.IqGainDb, (s, value) => s with { IqGainDb = value }),
        new("iq-phase", -45, 45, s => s.IqPhaseDegrees, (s, value) => s with { IqPhaseDegrees = value }),
        new("dc", -100, 40, s => s.DcDb, (s, value) => s with { DcDb = value }),
        new("bits", 1, 16, s => s.Bits, (s, value) => s with { Bits = (int)value }, Whole: true),
        new("headroom", 0, 60, s => s.HeadroomDb, (s, value) => s with { HeadroomDb = value }),
    ];

    /// <summary>Null for no fading.</summary>
    public FadingModel? Fading { get; init; }

    public double CarrierOffsetHz { get; init; }

    /// <summary>Positive when the transmitter's clock is the faster.</summary>
    public double SamplingOffsetPpm { get; init; }

    /// <summary>The largest Doppler shift of the fading.</summary>
    public double DopplerHz { get; init; }

    /// <summary>The 3 dB linewidth of the phase noise.</summary>
    public double LinewidthHz { get; init; }

    /// <summary>The amplifier's saturation over the signal's mean power; null for a linear one.</summary>
    public double? AmplifierBackOffDb { get; init; }

    public double TxIqGainDb { get; init; }

    public double TxIqPhaseDegrees { get; init; }

    /// <summary>The receiver's I branch over its Q branch.</summary>
    public double IqGainDb { get; init; }

    public double IqPhaseDegrees { get; init; }

    /// <summary>DC power over the signal's mean power.</summary>
    public double? DcDb { get; init; }

    /// <summary>The converter's resolution on each of I and Q.</summary>
    public int? Bits { get; init; }

    /// <summary>The converter's full scale over the mean level of its input.</summary>
    public double HeadroomDb { get; init; } = DefaultHeadroomDb;

    public static IEnumerable<string> KeyNames => Keys.Select(key => key.Name);

    /// <param name="text">The channel as the user wrote it.</param>
    /// <param name="files">Opens <c>file=PATH</c>, which is refused without it.</param>
    public static ChannelSettings Parse(string text, ChannelSource? files = null)
    {
        string[] items = text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        if (items.Length == 0)
        {
            throw new BadInputException($"The channel is empty. Name one of {string.Join(", ", FadingModel.Names)}.");
        }

        items = [.. items.OrderBy(item => NamesFile(item) ? 0 : 1)];
        bool named = !items[0].Contains('=') || NamesFile(items[0]);
        if (NamesFile(items[0]) && items.Skip(1).Any(item => NamesFile(item) || !item.Contains('=')))
        {
            throw new BadInputException(
                "Channel: a file takes the place of the fading model, and its path can hold no comma."
            );
        }

        var settings = new ChannelSettings { Fading = named ? FadingModel.Parse(items[0], files) : null };
        var seen = new HashSet<string>();
        foreach (string item in items.Skip(named ? 1 : 0))
        {
            if (item.Split('=', 2) is not [string typed, string value])
            {
                throw new BadInputException(
                    $"Channel: write '{item}' as key=value, like cfo=20k. "
                        + $"The keys are {string.Join(", ", Keys.Select(key => key.Name))}."
                );
            }

            string name = KnownNames.Resolve(typed, Keys.Select(key => key.Name), "channel key");
            settings = seen.Add(name)
                ? Keys.Single(key => key.Name == name).Apply(settings, value)
                : throw new BadInputException($"The channel gives '{name}' twice.");
        }

        return settings.Checked();
    }

    private ChannelSettings Checked() =>
        this switch
        {
            { DopplerHz: > 0, Fading: null } => throw new BadInputException(
                "Channel: doppler needs a fading model, like rayleigh,doppler=100. A plain frequency shift is cfo."
            ),
            { DopplerHz: > 0, Fading.IsFixed: true } => throw new BadInputException(
                "Channel: given taps and responses hold still. With doppler, use a delay profile."
            ),
            { HeadroomDb: not DefaultHeadroomDb, Bits: null } => throw new BadInputException(
                "Channel: headroom needs bits, like bits=8,headroom=10."
            ),
            _ => this,
        };

    /// <summary>The channel with one key at a value as users type it.</summary>
    public ChannelSettings With(string key, string value)
    {
        ChannelSettings changed = Keys.Single(known => known.Name == key).Apply(this, value);
        return changed.Checked();
    }

    public override string ToString()
    {
        var clean = new ChannelSettings();
        IEnumerable<string> impairments = Keys.Where(key => key.Get(this) != key.Get(clean))
            .Select(key => string.Create(CultureInfo.InvariantCulture, $"{key.Name}={key.Get(this)}"));
        return string.Join(',', impairments.Prepend(Fading?.Name ?? FadingModel.Names[0]));
    }

    private static bool NamesFile(string item) =>
        item.Split('=', 2) is [string key, _] && KnownNames.Same(key, ChannelFile.Key);

    private sealed record Key(
        string Name,
        double Min,
        double Max,
        Func<ChannelSettings, double?> Get,
        Func<ChannelSettings, double, ChannelSettings> Set,
        bool Whole = false
    )
    {
        public ChannelSettings Apply(ChannelSettings settings, string text) =>
            Set(
                settings,
                Whole
                    ? Quantity.ParseInteger(text, $"Channel {Name}", (long)Min, (long)Max)
                    : Quantity.Parse(text, $"Channel {Name}", Min, Max)
            );
    }
}
