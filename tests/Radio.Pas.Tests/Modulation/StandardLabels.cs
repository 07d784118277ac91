namespace Radio.Pas.Tests;

/// <summary>The standard's labels, first bit leftmost, from the lowest point to the highest.</summary>
internal static class StandardLabels
{
    private static readonly string[][] Labels =
    [
        ["0", "1"],
        ["00", "01", "11", "10"],
        ["000", "001", "011", "010", "110", "111", "101", "100"],
        [
            "0000",
            "0001",
            "0011",
            "0010",
            "0110",
            "0111",
            "0101",
            "0100",
            "1100",
            "1101",
            "1111",
            "1110",
            "1010",
            "1011",
            "1001",
            "1000",
        ],
    ];

    public static IEnumerable<(int Point, string Label)> Of(int bits) =>
        Table(bits).Select((label, i) => (2 * i + 1 - (1 << bits), label));

    public static int Point(IEnumerable<byte> bits)
    {
        string label = string.Concat(bits);
        return 2 * Array.IndexOf(Table(label.Length), label) + 1 - (1 << label.Length);
    }

    // The tables of 1024- and 4096-QAM go on as the smaller ones do: the one before, and then its mirror image.
    private static string[] Table(int bits) =>
        bits <= Labels.Length
            ? Labels[bits - 1]
            :
            [
                .. Table(bits - 1).Select(label => $"0{label}"),
                .. Table(bits - 1).Reverse().Select(label => $"1{label}"),
            ];
}
