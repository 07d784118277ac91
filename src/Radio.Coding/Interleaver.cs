namespace Radio.Coding;

/// <summary>
/// The block interleavers of IEEE 802.11-2020 for one stream: 17.3.5.7 (legacy), 19.3.11.8 (HT) and 21.3.10.8 (VHT and HE).
/// </summary>
internal static class Interleaver
{
    /// <summary>
    /// For each punctured coded bit of one OFDM symbol, its position on the air. The caller owns the array.
    /// </summary>
    public static int[] Permutation(int dataSubcarriers, int bitsPerSubcarrier)
    {
        int columns = dataSubcarriers switch
        {
            48 => 16,
            52 => 13,
            108 => 18,
            234 => 26,
            _ => throw new ArgumentOutOfRangeException(
                nameof(dataSubcarriers),
                dataSubcarriers,
                "Must be 48, 52, 108 or 234."
            ),
        };
        if (bitsPerSubcarrier is not (1 or 2 or 4 or 6 or 8 or 10 or 12))
        {
            throw new ArgumentOutOfRangeException(
                nameof(bitsPerSubcarrier),
                bitsPerSubcarrier,
                "Must be 1, or even and at most 12."
            );
        }

        int bits = dataSubcarriers * bitsPerSubcarrier;
        int rows = bits / columns;
        int bitsPerAxis = Math.Max(bitsPerSubcarrier / 2, 1);
        var positions = new int[bits];
        for (int k = 0; k < bits; k++)
        {
            // Neighbours go to distant subcarriers, then take turns at the more and less reliable bits of a label.
            int column = k % columns;
            int i = rows * column + k / columns;
            positions[k] = i - i % bitsPerAxis + (i + bits - column) % bitsPerAxis;
        }

        return positions;
    }

    /// <summary>For each point of an LDPC symbol of 802.11ac or ax, the data subcarrier that it goes to (21.3.10.9.2).</summary>
    public static int[] LdpcTones(int dataSubcarriers) => Permutation(dataSubcarriers, bitsPerSubcarrier: 1);
}
