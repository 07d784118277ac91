using System.Globalization;
using Radio.Input;

namespace Radio.Soapy;

/// <summary>A gain as users give it: one figure for the driver to share out, or a figure for each named stage.</summary>
/// <param name="Db">The overall gain.</param>
/// <param name="Stages">The stages in the order given, as "LNA=16,VGA=20".</param>
internal sealed record RadioGain(double? Db, string? Stages = null)
{
    public const double Limit = 200;
    private const int MostStages = 16;

    /// <summary>Reads "30", "30 dB" or "LNA=16,VGA=20". <paramref name="name"/> names the setting in errors.</summary>
    public static RadioGain Parse(string text, string name) =>
        text.Contains('=') ? new(null, Join(Split(text, name))) : new(Quantity.Parse(text, name, -Limit, Limit));

    public static (string Name, double Db)[] Split(string stages, string name = "gain")
    {
        string[] items = stages.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        if (items.Length > MostStages)
        {
            throw new BadInputException($"{name}: more than the limit of {MostStages} gain stages.");
        }

        var parsed = new List<(string Name, double Db)>();
        foreach (string item in items)
        {
            if (item.Split('=', StringSplitOptions.TrimEntries) is not [{ Length: > 0 } stage, string value])
            {
                throw new BadInputException($"{name}: '{item}' is not a gain stage. Write them like LNA=16,VGA=20.");
            }

            if (parsed.Any(earlier => KnownNames.Same(earlier.Name, stage)))
            {
                throw new BadInputException($"{name}: the stage '{stage}' is given twice.");
            }

            parsed.Add((stage, Quantity.Parse(value, $"{name} {stage}", -Limit, Limit)));
        }

        return [.. parsed];
    }

    public static string Join(IEnumerable<(string Name, double Db)> stages) =>
        string.Join(
            ',',
            stages.Select(stage => string.Create(CultureInfo.InvariantCulture, $"{stage.Name}={stage.Db}"))
        );

    public override string ToString() => Stages ?? string.Create(CultureInfo.InvariantCulture, $"{Db}");
}
