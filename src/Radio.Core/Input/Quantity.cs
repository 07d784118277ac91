using System.Globalization;
using System.Text.RegularExpressions;

namespace Radio.Input;

/// <summary>Reads numbers as radio people type them, the same in every locale: 2.412G, 20e6, 20 MHz, -3 dB.</summary>
internal static partial class Quantity
{
    public const int MaxListLength = 1000;

    public static double Parse(string text, string name) =>
        TryParse(text, out double value)
            ? value
            : throw new BadInputException(
                $"{name}: '{text}' is not a number. "
                    + "Write it like 18.5, 20e6, 2.412G or 20 MHz, with a point for decimals."
            );

    public static bool TryParse(string text, out double value)
    {
        Match match = Pattern().Match(text.Trim().Replace('\u2212', '-'));
        value = 0;
        if (!match.Success)
        {
            return false;
        }

        // The prefix joins the exponent, so that 2.412G is the very same double as 2412e6. No setting here is in
        // milli-anything.
        int exponent = match.Groups["exponent"].Success
            ? int.Parse(match.Groups["exponent"].ValueSpan, CultureInfo.InvariantCulture)
            : 0;
        exponent += match.Groups["prefix"].Value.ToUpperInvariant() switch
        {
            "K" => 3,
            "M" => 6,
            "G" => 9,
            _ => 0,
        };
        value = double.Parse(
            string.Create(CultureInfo.InvariantCulture, $"{match.Groups["digits"].Value}e{exponent}"),
            CultureInfo.InvariantCulture
        );
        return double.IsFinite(value);
    }

    public static double Parse(string text, string name, double min, double max)
    {
        double value = Parse(text, name);
        return value >= min && value <= max
            ? value
            : throw new BadInputException(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"{name}: {text.Trim()} is outside the range {min} to {max}."
                )
            );
    }

    public static long ParseInteger(string text, string name, long min, long max)
    {
        if (!long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out long whole))
        {
            double value = Parse(text, name, min, max);
            whole =
                value == Math.Floor(value)
                    ? (long)value
                    : throw new BadInputException($"{name}: {text.Trim()} is not a whole number.");
        }

        return whole >= min && whole <= max
            ? whole
            : throw new BadInputException($"{name}: {text.Trim()} is outside the range {min} to {max}.");
    }

    /// <summary>Reads "18", "16,17.5" or the inclusive range "16:0.5:20".</summary>
    public static double[] ParseList(string text, string name, double min, double max)
    {
        var values = new List<double>();
        foreach (string item in text.Split(','))
        {
            string[] parts = item.Split(':');
            if (parts.Length is not (1 or 3))
            {
                throw new BadInputException($"{name}: write a range as first:step:last, like 16:0.5:20, not '{item}'.");
            }

            double first = Parse(parts[0], name, min, max);
            double step = parts.Length == 3 ? Parse(parts[1], name) : 1;
            double steps = Math.Floor((Parse(parts[^1], name, min, max) - first) / step + 1e-9);
            if (step == 0 || steps < 0)
            {
                throw new BadInputException($"{name}: the step of '{item}' never reaches its last value.");
            }

            if (values.Count + steps >= MaxListLength)
            {
                throw new BadInputException($"{name}: '{text}' has more than the limit of {MaxListLength} values.");
            }

            values.AddRange(Enumerable.Range(0, (int)steps + 1).Select(i => Math.Round(first + i * step, 9)));
        }

        return [.. values];
    }

    [GeneratedRegex(
        @"^(?<digits>[+-]?([0-9]+\.?[0-9]*|\.[0-9]+))(e(?<exponent>[+-]?[0-9]{1,3}))?\s*"
            + @"((?<prefix>[kmg])?(hz|s/s|sps|sa/s)?|db|dbfs|ppm)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Pattern();
}
