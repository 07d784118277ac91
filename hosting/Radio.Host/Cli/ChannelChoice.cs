using Radio.Input;
using Radio.Phy;

namespace Radio.Host.Cli;

/// <summary>Reads which channels to receive: offsets in hertz, or "all", singly or separated by commas.</summary>
internal static class ChannelChoice
{
    private const string All = "all";

    /// <summary>The options with those channels added. <paramref name="name"/> is what errors call the setting.</summary>
    public static ReceiverOptions Add(ReceiverOptions options, IEnumerable<string> texts, string name)
    {
        string[] words = [.. texts.SelectMany(text => Words(text, name))];
        double[] offsets = [.. words.Where(word => !IsAll(word)).Select(word => Offset(word, name))];
        return options with { Offsets = [.. options.Offsets, .. offsets], AllChannels = words.Any(IsAll) };
    }

    private static string[] Words(string text, string name)
    {
        string[] words = text.Split(',', StringSplitOptions.TrimEntries);
        bool decimalComma = words
            .SkipLast(1)
            .Any(word => Quantity.TryParse(word, out double hertz) && Math.Abs(hertz) is > 0 and < 1000);
        return decimalComma
            ? throw new BadInputException(
                $"{name}: a comma separates offsets, so write '{text}' with a point, like 12.5M."
            )
            : words;
    }

    private static bool IsAll(string word) => word.Equals(All, StringComparison.OrdinalIgnoreCase);

    private static double Offset(string word, string name) =>
        Quantity.TryParse(word, out double hertz)
            ? hertz
            : throw new BadInputException($"{name}: '{word}' is neither a number of hertz, like -20M, nor {All}.");
}
