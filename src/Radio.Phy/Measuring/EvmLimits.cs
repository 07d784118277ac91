using Radio.Input;
using Radio.Pas;
using Radio.Pas.Loading;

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

    public static EvmRule ParseRule(string typed) =>
        Enum.Parse<EvmRule>(KnownNames.Resolve(typed, ["rate", "code"], "EVM limit"), ignoreCase: true);

    /// <summary>A code rate that the table lacks takes the limit of the next higher one, or of the highest.</summary>
    public static double Of(Mode mode, EvmRule rule)
    {
        bool byRate = mode.SendsShapedAmplitudes && rule == EvmRule.Rate;
        int bits = LargestConstellation(mode);
        var rows = Table.Where(row => byRate || row.Bits == bits).ToArray();
        double rate = byRate ? DataBits(mode) : Fraction.Of(mode.CodeRate, bits).Value;
        return rows.FirstOrDefault(row => row.Bits * row.CodeRate > rate - Rounding, rows[^1]).LimitDb;
    }

    // In coded bits. Only a loaded frame has several.
    private static int LargestConstellation(Mode mode) =>
        mode.Spec.Load?.Ladder is null
            ? mode.BitsPerSubcarrier
            : mode.Load.Groups.ToArray().Max(group => Math.Max(1, group.Class.Bits));

    // The mean over the data subcarriers.
    private static double DataBits(Mode mode) =>
        mode.Spec.Load is null
            ? 2 * mode.Spec.Rate.Value
            : LoadSize.DataBitsOfSymbol(mode.Load.Groups, mode.CodeRate) / mode.DataSubcarriers;
}
