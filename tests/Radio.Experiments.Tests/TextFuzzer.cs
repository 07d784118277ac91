namespace Radio.Experiments.Tests;

internal static class TextFuzzer
{
    private static readonly string[] Pieces =
    [
        "",
        "0",
        "9",
        "-",
        "1e99",
        "null",
        "[]",
        "{}",
        "[null]",
        "\"",
        ",",
        ":",
        "\\ud800",
        "\n",
        "99999999999999999999",
        "true",
    ];

    /// <summary>Damages the text in seeded ways. Each result must be read or refused as bad input; returns how many were read.</summary>
    public static int CountAccepted(string text, int trials, Action<string> read)
    {
        var random = new SeededRandom(1);
        int accepted = 0;
        for (int trial = 0; trial < trials; trial++)
        {
            // Half the time a whole JSON value is replaced, which keeps the syntax and reaches the checks behind it.
            int start = random.Next(text.Length),
                end = Math.Min(start + random.Next(3), text.Length);
            if (
                trial % 2 == 0
                && text.IndexOf(':', start) is > 0 and int colon
                && text.IndexOfAny([',', '}'], colon) is > 0 and int stop
            )
            {
                (start, end) = (colon + 1, stop);
            }

            string damaged = text[..start] + Pieces[random.Next(Pieces.Length)] + text[end..];
            Exception? error = Record.Exception(() => read(damaged));
            Assert.True(
                error is null or BadInputException,
                $"{error}\n{damaged[Math.Max(start - 60, 0)..Math.Min(start + 40, damaged.Length)]}"
            );
            accepted += error is null ? 1 : 0;
        }

        return accepted;
    }
}
