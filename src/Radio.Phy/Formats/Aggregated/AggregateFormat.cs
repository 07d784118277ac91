using Radio.Coding;
using Radio.Pas;

namespace Radio.Phy.Formats;

/// <summary>
/// What 802.11ac and 802.11ax share. The PSDU is always an A-MPDU, which is padded to fill the data field, so the signal
/// fields give a duration and no length.
/// </summary>
/// <param name="rateCount">How many rows of the common MCS table the format has.</param>
/// <param name="segmentsPerSymbol">The data field grows by so many steps a symbol.</param>
internal abstract class AggregateFormat(int rateCount, int segmentsPerSymbol) : StandardFormat(Rates[..rateCount])
{
    /// <summary>MCS 0 to 11.</summary>
    public static readonly (int, CodeRate)[] Rates =
    [
        .. HtFormat.Rates,
        (8, CodeRate.ThreeQuarters),
        (8, CodeRate.FiveSixths),
        (10, CodeRate.ThreeQuarters),
        (10, CodeRate.FiveSixths),
    ];

    public override bool AlwaysAggregates => true;

    public override int MaxPsduLength => Mode.MaxVhtPsduLength;

    // The length field of the smallest VHT-SIG-B holds more than any frame's airtime does.
    public override int MaxAggregateLength => 1 << 19;

    public override string BaseName(in ModeSpec spec) => $"{spec.Layout}-mcs{Mcs(spec)}";

    /// <summary>The <paramref name="length"/> is that of the A-MPDU before its end is padded.</summary>
    public override FieldHeader Plan(Mode mode, int length, int scramblerState)
    {
        FieldSegments segments = SegmentsOf(mode);
        int filled = segments.Holding(length);
        return segments.Header(filled, segments.NeedsExtra(filled)) with
        {
            ScramblerState = scramblerState,
            ContentLength = length,
        };
    }

    public override IFieldCodec CreateCodec(Mode mode, Workspace work) =>
        mode.Ldpc ? new FilledLdpcField(this, mode, work) : new FilledConvolutionalField(this, mode, work);

    public FieldSegments SegmentsOf(Mode mode) => new(mode, segmentsPerSymbol);

    /// <summary>Adds to the scrambled input of the encoder what the format sends in place of zeros.</summary>
    public abstract void AddOwnBits(in FieldHeader field, Span<byte> input);
}
