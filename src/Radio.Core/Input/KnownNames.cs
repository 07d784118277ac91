namespace Radio.Input;

/// <summary>Matches typed names to known ones, whatever their case, hyphens or underscores.</summary>
internal static class KnownNames
{
    // Longer text is no misspelling of anything we know, and comparing it would only cost time.
    private const int LongestCompared = 100;

    public static bool Same(string a, string b) => Fold(a) == Fold(b);

    /// <summary>
    /// The known spelling of <paramref name="typed"/>; otherwise an error that names it and the nearest one.
    /// </summary>
    public static string Resolve(string typed, IEnumerable<string> known, string what) =>
        known.FirstOrDefault(name => Same(name, typed))
        ?? throw new BadInputException($"Unknown {what} '{typed}'. Did you mean '{Nearest(typed, known)}'?");

    public static string Nearest(string typed, IEnumerable<string> known)
    {
        string folded = Fold(typed[..Math.Min(typed.Length, LongestCompared)]);
        return known.MinBy(name => EditDistance(folded, Fold(name))) ?? "";
    }

    private static string Fold(string name) =>
        string.Concat(name.Trim().Where(c => c is not ('-' or '_'))).ToUpperInvariant();

    private static int EditDistance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (char letter in a)
        {
            int diagonal = row[0]++;
            for (int j = 1; j <= b.Length; j++)
            {
                int replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(replaced, Math.Min(row[j], row[j - 1]) + 1);
            }
        }

        return row[b.Length];
    }
}
