using System.IO.Hashing;
using Radio.Pas;

namespace Radio.Phy.Formats;

/// <summary>
/// The map of a loaded frame: how many decibels each subcarrier lies under the strongest. Layouts with more than
/// <see cref="MostEntries"/> subcarriers share each entry between two. See docs/frame-formats.md.
/// </summary>
internal sealed record ToneProfile
{
    public const int IdBits = 16;
    public const int Deepest = 35;

    private const int MostEntries = 128;
    private const string Digits = "0123456789abcdefghijklmnopqrstuvwxyz";

    // The code of a step of 35 dB has this many zeros in front.
    private const int MostLeadingZeros = 6;

    private readonly byte[] depths;

    private ToneProfile(byte[] depths)
    {
        this.depths = depths;
        Text = string.Create(depths.Length, depths, (text, all) =>
        {
            for (int i = 0; i < all.Length; i++)
            {
                text[i] = Digits[all[i]];
            }
        });
        Id = (int)(Crc32.HashToUInt32(depths) & ((1 << IdBits) - 1));
        Bits = IdBits;
        for (int i = 0; i < depths.Length; i++)
        {
            Bits += 2 * int.Log2(CodeOf(i)) + 1;
        }
    }

    /// <summary>One digit for each entry, 0 to 9 and then a to z.</summary>
    public string Text { get; }

    /// <summary>What signal fields name it by, and the check of its announcement.</summary>
    public int Id { get; }

    /// <summary>The length of its announcement.</summary>
    public int Bits { get; }

    public int Entries => depths.Length;

    public static int EntriesFor(int tones) => tones > MostEntries ? (tones + 1) / 2 : tones;

    public static int MostBits(int tones) => IdBits + EntriesFor(tones) * (2 * MostLeadingZeros + 1);

    public static ToneProfile Of(ReadOnlySpan<float> snrDb)
    {
        Span<float> entries = stackalloc float[EntriesFor(snrDb.Length)];
        int share = entries.Length == snrDb.Length ? 1 : 2;
        float strongest = float.MinValue;
        for (int i = 0; i < entries.Length; i++)
        {
            entries[i] = (snrDb[i * share] + snrDb[Math.Min(i * share + share, snrDb.Length) - 1]) / 2;
            strongest = Math.Max(strongest, entries[i]);
        }

        var depths = new byte[entries.Length];
        for (int i = 0; i < depths.Length; i++)
        {
            depths[i] = (byte)Math.Min(Deepest, MathF.Round(strongest - entries[i]));
        }

        return new(depths);
    }

    /// <summary>Null unless the text is all digits.</summary>
    public static ToneProfile? Parse(string text)
    {
        byte[] depths =
        [
            .. text.Select(digit => (byte)Digits.IndexOf(char.ToLowerInvariant(digit), StringComparison.Ordinal)),
        ];
        return depths.Length > 0 && depths.Max() <= Deepest ? new(depths) : null;
    }

    /// <summary>Null if the bits up to <paramref name="end"/> hold no intact announcement. The buffer needs slack.</summary>
    public static ToneProfile? Read(ReadOnlySpan<byte> bits, int position, int end, int tones)
    {
        var depths = new byte[EntriesFor(tones)];
        for (int i = 0, depth = 0; i < depths.Length; i++)
        {
            int zeros = (int)ulong.TrailingZeroCount(PackedBits.Peek(bits, position));
            if (zeros > MostLeadingZeros || position + 2 * zeros + 1 + IdBits > end)
            {
                return null;
            }

            int code = (1 << zeros) | (int)PackedBits.Read(bits, position + zeros + 1, zeros);
            depth += code % 2 == 0 ? code / 2 : -(code / 2);
            if (depth is < 0 or > Deepest)
            {
                return null;
            }

            depths[i] = (byte)depth;
            position += 2 * zeros + 1;
        }

        var map = new ToneProfile(depths);
        return map.Id == (int)PackedBits.Read(bits, position, IdBits) ? map : null;
    }

    /// <summary>Each entry's step from the one before in an Exp-Golomb code, then the id. The buffer needs slack.</summary>
    public void Write(Span<byte> bits, int position)
    {
        for (int i = 0; i < depths.Length; i++)
        {
            int code = CodeOf(i);
            int zeros = int.Log2(code);
            PackedBits.Write(bits, position, (ulong)(2 * (code - (1 << zeros)) + 1) << zeros);
            position += 2 * zeros + 1;
        }

        PackedBits.Write(bits, position, (ulong)Id);
    }

    public int DepthOf(int tone, int tones) => depths[tones == depths.Length ? tone : tone / 2];

    public bool Equals(ToneProfile? other) => Text == other?.Text;

    public override int GetHashCode() => Id;

    // Steps of 0, 1, -1, 2, -2... have the codes 1, 2, 3, 4, 5...
    private int CodeOf(int entry)
    {
        int step = depths[entry] - (entry == 0 ? 0 : depths[entry - 1]);
        return step > 0 ? 2 * step : 1 - 2 * step;
    }
}
