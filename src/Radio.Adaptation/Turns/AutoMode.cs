using Radio.Input;
using Radio.Phy;
using Radio.Phy.Formats;

namespace Radio.Adaptation.Turns;

/// <summary>The daemon's mode <c>auto[,arm=A][,layout=L]</c>, in which feedback decides each frame's waveform.</summary>
/// <param name="Arm">The modes to choose among.</param>
/// <param name="Layout">Null until <see cref="In"/> has fitted it to a channel.</param>
internal sealed record AutoMode(AdaptiveArm Arm, Layout? Layout)
{
    public const string Name = ModeText.Auto;

    private const string ArmKey = "arm";
    private const string LayoutKey = "layout";

    public static IReadOnlyList<string> Keys { get; } = [ArmKey, LayoutKey];

    /// <summary>The mode of control frames; null without a layout.</summary>
    public Mode? Robust => Layout is null ? null : Mode.Of(AdaptiveFormat.Default with { Layout = Layout });

    /// <summary>Null if the text names some other mode.</summary>
    public static AutoMode? Parse(string text)
    {
        string[] parts = text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        if (parts is not [string name, .. string[] settings] || !KnownNames.Same(name, Name))
        {
            return null;
        }

        if (text.Length > ModeText.MaxLength)
        {
            throw new BadInputException($"A mode has at most {ModeText.MaxLength} characters, not {text.Length}.");
        }

        var values = new Dictionary<string, string>();
        foreach (string setting in settings)
        {
            if (setting.Split('=', StringSplitOptions.TrimEntries) is not [string typed, string value])
            {
                throw new BadInputException($"Mode '{text}': write '{setting}' as key=value, as in auto,arm=shaped.");
            }

            string key = KnownNames.Resolve(typed, Keys, "key of the mode auto");
            if (!values.TryAdd(key, value))
            {
                throw new BadInputException($"Mode '{text}' gives '{key}' twice.");
            }
        }

        return new(
            values.TryGetValue(ArmKey, out string? arm) ? AdaptiveArm.Parse(arm) : AdaptiveArm.ShapedLoaded,
            values.TryGetValue(LayoutKey, out string? layout) ? Mode.Parse($"adaptive,layout={layout}").Layout : null
        );
    }

    /// <summary>Unless a layout was named, takes the one that fills a channel of this many hertz.</summary>
    public AutoMode In(double width)
    {
        IEnumerable<Layout> preferredFirst = AdaptiveFormat.Instance.Layouts.Prepend(AdaptiveFormat.Default.Layout);
        return this with { Layout = Layout ?? preferredFirst.First(layout => layout.ChannelWidths.Contains(width)) };
    }

    public override string ToString() =>
        $"{Name},{ArmKey}={Arm.Name}{(Layout is null ? "" : $",{LayoutKey}={Layout.Name}")}";
}
