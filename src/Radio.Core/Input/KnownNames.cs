using System.Globalization;

namespace Radio.Input;

/// <summary>Matches typed names to known ones, whatever their case, hyphens or underscores.</summary>
internal static class KnownNames
{
    // A slip of the fingers changes a letter or two. Past a third of the letters, it is another word.
    private const int MostSlips = 2;
    private const int LettersPerSlip = 3;
    private const int ShortestAbbreviation = 3;
    private const int ShortestRange = 3;

    public static bool Same(string a, string b) => Fold(a) == Fold(b);

    /// <summary>The known spelling of <paramref name="typed"/>; otherwise an error with a <see cref="Hint"/>.</summary>
    public static string Resolve(string typed, IEnumerable<string> known, string what) =>
        known.FirstOrDefault(name => Same(name, typed))
        ?? throw new BadInputException($"Unknown {what} '{typed}'. {Hint(typed, known)}");

    /// <summary>A sentence for an unknown name: those that are close to it, or else all the choices.</summary>
    public static string Hint(string typed, IEnumerable<string> known)
    {
        string[] close = [.. Close(typed, known).Select(name => $"'{name}'")];
        return close switch
        {
            [string only] => $"Did you mean {only}?",
            [.. string[] others, string last] => $"Did you mean {string.Join(", ", others)} or {last}?",
            _ when known.Any() => $"The choices are {List(known)}.",
            _ => "There are none to choose from.",
        };
    }

    /// <summary>The names that <paramref name="typed"/> misspells least, or else abbreviates. Often none.</summary>
    public static string[] Close(string typed, IEnumerable<string> known)
    {
        string folded = Fold(typed);
        string[] names = [.. known.Distinct()];
        for (int slips = 0; slips <= Math.Min(MostSlips, folded.Length / LettersPerSlip); slips++)
        {
            string[] misspelt = Array.FindAll(names, name => IsWithin(slips, folded, Fold(name)));
            if (misspelt.Length > 0)
            {
                return misspelt;
            }
        }

        return folded.Length < ShortestAbbreviation
            ? []
            : Array.FindAll(names, name => Fold(name).StartsWith(folded, StringComparison.Ordinal));
    }

    /// <summary>The names with commas between, and those that count up as a range: "ht20-mcs0 to ht20-mcs7".</summary>
    public static string List(IEnumerable<string> known)
    {
        List<List<string>> runs = [];
        foreach (string name in known.Distinct())
        {
            if (runs.Count == 0 || name != Successor(runs[^1][^1]))
            {
                runs.Add([]);
            }

            runs[^1].Add(name);
        }

        return string.Join(", ", runs.SelectMany(run => run.Count < ShortestRange ? run : [$"{run[0]} to {run[^1]}"]));
    }

    private static string? Successor(string name)
    {
        string stem = name.TrimEnd([.. "0123456789"]);
        return int.TryParse(name.AsSpan(stem.Length), CultureInfo.InvariantCulture, out int number)
            ? $"{stem}{number + 1}"
            : null;
    }

    private static string Fold(string name) =>
        string.Concat(name.Trim().Where(c => c is not ('-' or '_'))).ToUpperInvariant();

    // A slip adds, drops or changes a letter, or swaps two neighbours.
    private static bool IsWithin(int slips, ReadOnlySpan<char> a, ReadOnlySpan<char> b)
    {
        int common = a.CommonPrefixLength(b);
        a = a[common..];
        b = b[common..];
        if (slips == 0 || a.IsEmpty || b.IsEmpty)
        {
            return Math.Max(a.Length, b.Length) <= slips;
        }

        bool swapped = a.Length > 1 && b.Length > 1 && a[0] == b[1] && a[1] == b[0];
        return IsWithin(slips - 1, a[1..], b)
            || IsWithin(slips - 1, a, b[1..])
            || IsWithin(slips - 1, a[1..], b[1..])
            || (swapped && IsWithin(slips - 1, a[2..], b[2..]));
    }
}
