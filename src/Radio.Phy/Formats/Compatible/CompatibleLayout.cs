using System.Collections.Concurrent;
using Radio.Pas;
using Radio.Phy.Decoding;

namespace Radio.Phy.Formats;

/// <summary>
/// Where a compatible frame's shaped stretch lies in its carrier, and how long a carrier each PSDU needs. Immutable.
/// </summary>
internal sealed class CompatibleLayout
{
    private static readonly ConcurrentDictionary<Mode, CompatibleLayout> OfCarrier = new();

    // A carrier in an A-MPDU is whole words, so that it needs no padding of its own.
    private readonly int lengthUnit;
    private readonly int bitsAfter;

    private CompatibleLayout(Mode carrier)
    {
        CodedSymbol symbol = CodedSymbol.Get(carrier.DataSubcarriers, carrier.BitsPerSubcarrier, carrier.CodeRate);
        Steps = symbol.Steps;
        (Offset, lengthUnit) = carrier.Format.AlwaysAggregates ? (Aggregate.DelimiterLength, 4) : (0, 1);

        // The FCS, the tail, and the bits that make no whole unit.
        bitsAfter = 8 * Fcs.Length + FieldSizes.TailBits + 8 * lengthUnit - 1;
        Stretch = new(symbol, StretchStart, bitsAfter, zerosAfter: false);
    }

    /// <summary>The bytes between SERVICE and the carrier.</summary>
    public int Offset { get; }

    /// <summary>The encoder input at which the stretch starts.</summary>
    public int StretchStart => FieldSizes.ServiceBits + 8 * (Offset + CompatibleHeader.Size);

    public int Steps { get; }

    public ShapedStretch Stretch { get; }

    public static CompatibleLayout Of(Mode mode) => OfCarrier.GetOrAdd(mode.Carrier, carrier => new(carrier));

    public BlockPlan Blocks(Mode mode, int symbols) => BlockPlan.Of(mode.Scheme, Stretch.ShapedDimensions(symbols));

    public int DataBits(Mode mode, int symbols) => Blocks(mode, symbols).DataBits + Stretch.FreeBits(symbols);

    /// <summary>
    /// The fewest symbols that carry a PSDU of <paramref name="length"/> bytes, or one past the limit.
    /// </summary>
    public int Symbols(Mode mode, int length)
    {
        (int fewest, int most) = (Stretch.FewestSymbols, FieldSizes.MaxSymbols(mode) + 1);
        while (fewest < most)
        {
            int middle = (fewest + most) / 2;
            (fewest, most) = DataBits(mode, middle) >= 8 * length ? (fewest, middle) : (middle + 1, most);
        }

        return fewest;
    }

    /// <summary>The longest carrier PSDU that fits the symbols.</summary>
    public int CarrierLength(int symbols) =>
        (symbols * Steps - FieldSizes.ServiceBits - FieldSizes.TailBits) / (8 * lengthUnit) * lengthUnit - Offset;

    /// <summary>The encoder input at which the stretch ends.</summary>
    public int StretchEnd(int symbols) => symbols * Steps - bitsAfter;
}
