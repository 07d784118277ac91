using System.Globalization;
using Radio.Input;

namespace Radio.Soapy;

/// <summary>Refuses what a radio does not offer, and says what it does.</summary>
internal static class RadioChecks
{
    /// <summary>Describes ranges to a user: "70 to 6000 MHz".</summary>
    public static string Describe(IReadOnlyCollection<SettingRange> ranges, double unit, string unitName)
    {
        const int MostListed = 12;
        IEnumerable<SettingRange> shown = ranges.Count <= MostListed ? ranges : [Span(ranges)];
        return ranges.Count == 0 ? "unknown" : $"{string.Join(", ", shown.Select(Text))} {unitName}";

        string Text(SettingRange range) =>
            range.Minimum == range.Maximum
                ? Number(range.Minimum / unit)
                : $"{Number(range.Minimum / unit)} to {Number(range.Maximum / unit)}";
    }

    public static string Number(double value) => value.ToString("0.######", CultureInfo.InvariantCulture);

    public static string Name(Direction direction) => direction == Direction.Receive ? "receive" : "transmit";

    /// <summary>The name as the radio spells it.</summary>
    public static string Choose(string typed, string[] offered, string what) =>
        Array.Find(offered, name => KnownNames.Same(name, typed))
        ?? throw new BadInputException(
            $"This radio has no {what} '{typed}'. It offers: {(offered.Length > 0 ? string.Join(", ", offered) : "no choice")}."
        );

    public static double Within(double value, SettingRange[] ranges, string what, double unit, string unitName) =>
        ranges.Length == 0 || (value >= Span(ranges).Minimum && value <= Span(ranges).Maximum)
            ? value
            : throw new BadInputException(
                $"A {what} of {Number(value / unit)} {unitName} is outside this radio's range of {Describe(ranges, unit, unitName)}."
            );

    private static SettingRange Span(IReadOnlyCollection<SettingRange> ranges) =>
        new(ranges.Min(range => range.Minimum), ranges.Max(range => range.Maximum), 0);
}
