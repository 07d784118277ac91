using System.Collections.Concurrent;
using Radio.Pas;

namespace Radio.Phy.Formats;

/// <summary>
/// Where a compatible frame's shaped stretch lies in its carrier, and how long a carrier each PSDU needs. Immutable.
/// </summary>
internal sealed class CompatibleLayout
{
    private const int BitsBefore = FieldSizes.ServiceBits + 8 * CompatibleHeader.Size;

    // Up to seven bits that complete a byte, the FCS and the tail.
    private const int BitsAfter = 7 + 8 * Fcs.Length + FieldSizes.TailBits;

    private static readonly ConcurrentDictionary<Mode, CompatibleLayout> OfCarrier = new();

    private CompatibleLayout(Mode carrier)
    {
        CodedSymbol symbol = CodedSymbol.Get(carrier.DataSubcarriers, carrier.BitsPerSubcarrier, carrier.CodeRate);
        Steps = symbol.Steps;
        Stretch = new(symbol, BitsBefore, BitsAfter, zerosAfter: false);
    }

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
    public int CarrierLength(int symbols) => (symbols * Steps - FieldSizes.ServiceBits - FieldSizes.TailBits) / 8;

    /// <summary>The encoder input at which the stretch ends.</summary>
    public int StretchEnd(int symbols) => symbols * Steps - BitsAfter;
}
