using Radio.Pas;

namespace Radio.Phy.Measuring;

/// <summary>Which EVM limit a shaped mode is held to, since the standard has none for it.</summary>
internal enum EvmRule
{
    /// <summary>That of the standard MCS of its data rate, or of the next faster one.</summary>
    Rate,

    /// <summary>That of its own constellation and code rate.</summary>
    Code,
}

/// <summary>The relative constellation error that 802.11a to 802.11be allow a transmitter.</summary>
internal static class EvmLimits
{
    private const double Rounding = 1e-9;

    // In order of data rate.
    private static readonly (int Bits, double CodeRate, double LimitDb)[] Table =
    [
        (1, 1 / 2.0, -5),
        (1, 3 / 4.0, -8),
        (2, 1 / 2.0, -10),
        (2, 3 / 4.0, -13),
        (4, 1 / 2.0, -16),
        (4, 3 / 4.0, -19),
        (6, 2 / 3.0, -22),
        (6, 3 / 4.0, -25),
        (6, 5 / 6.0, -27),
        (8, 3 / 4.0, -30),
        (8, 5 / 6.0, -32),
        (10, 3 / 4.0, -35),
        (10, 5 / 6.0, -35),
        (12, 3 / 4.0, -38),
        (12, 5 / 6.0, -38),
    ];

    /// <summary>A code rate that the table lacks takes the limit of the next higher one, or of the highest.</summary>
    public static double Of(Mode mode, EvmRule rule)
    {
        bool byRate = mode.IsShaped && rule == EvmRule.Rate;
        var rows = Table.Where(row => byRate || row.Bits == mode.BitsPerSubcarrier).ToArray();
        double rate = byRate ? ShapedBits(mode) : UnshapedBits(mode);
        return rows.FirstOrDefault(row => row.Bits * row.CodeRate > rate - Rounding, rows[^1]).LimitDb;
    }

    private static double ShapedBits(Mode mode) => 2.0 * mode.Spec.Rate.Numerator / mode.Spec.Rate.Denominator;

    private static double UnshapedBits(Mode mode)
    {
        Fraction bits = Fraction.Of(mode.CodeRate, mode.BitsPerSubcarrier);
        return (double)bits.Numerator / bits.Denominator;
    }
}
