using Radio.Coding;
using Radio.Pas;

namespace Radio.Phy.Formats;

/// <summary>
/// The sizes that a data field can have. That of 802.11ac grows by whole symbols, and that of 802.11ax by segments of
/// about a quarter (802.11ax-2021, 27.3.12.2). The PSDU fills its segments, and LDPC may add one for parity.
/// </summary>
internal readonly struct FieldSegments(Mode mode, int perSymbol)
{
    // N_SD,short of the 242-tone unit. A symbol's last segment has the 54 that are left.
    private const int SubcarriersPerSegment = 60;

    private int OverheadBits => FieldSizes.ServiceBits + (mode.Ldpc ? 0 : FieldSizes.TailBits);

    public int Subcarriers(int segments) =>
        segments / perSymbol * mode.DataSubcarriers + segments % perSymbol * SubcarriersPerSegment;

    /// <summary>SERVICE, the PSDU, the bits that make no whole byte, and any tail.</summary>
    public int DataBits(int segments) => CodedBits(segments) * mode.CodeRate.Numerator() / mode.CodeRate.Denominator();

    /// <summary>The fewest segments that hold a PSDU of so many bytes.</summary>
    public int Holding(int length)
    {
        int bits = 8 * length + OverheadBits;
        int segments = (bits - 1) / DataBits(perSymbol) * perSymbol + 1;
        while (DataBits(segments) < bits)
        {
            segments++;
        }

        return segments;
    }

    /// <summary>Those of a frame's segments that carry coded bits.</summary>
    public int Sent(in FieldHeader field) => Holding(field.Length) + (field.ExtraSegment ? 1 : 0);

    public bool NeedsExtra(int filled) =>
        mode.Ldpc && LdpcFraming.PuncturesTooMuch(DataBits(filled), CodedBits(filled), mode.CodeRate);

    public LdpcFraming Framing(in FieldHeader field)
    {
        int filled = Holding(field.Length);
        return LdpcFraming.ForStandard(DataBits(filled), CodedBits(filled), CodedBits(Sent(field)), mode.CodeRate);
    }

    /// <summary>Its length is 0 or less if the segments hold no PSDU.</summary>
    public FieldHeader Header(int filled, bool extra)
    {
        int symbols = (filled + (extra ? 1 : 0) + perSymbol - 1) / perSymbol;
        return new(mode, (DataBits(filled) - OverheadBits) / 8, symbols, ScramblerState: 0, Aggregate: true)
        {
            ExtraSegment = extra,
        };
    }

    /// <summary>The field that signal fields describe by the segments sent.</summary>
    public FieldHeader Signalled(int sent, bool extra) => Header(sent - (extra ? 1 : 0), extra);

    private int CodedBits(int segments) => Subcarriers(segments) * mode.BitsPerSubcarrier;
}
