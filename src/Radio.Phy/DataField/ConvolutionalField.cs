using Radio.Pas;

namespace Radio.Phy;

/// <summary>The data field of a legacy frame, or of an HT frame with the convolutional code.</summary>
internal sealed class ConvolutionalField(Mode mode, Workspace work) : IFieldCodec
{
    private readonly ConvolutionalModem modem = new(
        CodedSymbol.Get(mode.DataSubcarriers, mode.BitsPerSubcarrier, mode.CodeRate),
        work
    );
    private readonly float scale = Mapper.UniformScale(mode.BitsPerSubcarrier);
    private readonly Scratch<byte> decided = new();

    /// <summary>What the last decoded SERVICE field showed; 0 if it was damaged.</summary>
    public int ScramblerState { get; private set; }

    public float Scale(in FieldHeader header) => scale;

    public void Encode(in FieldHeader header, ReadOnlySpan<byte> psdu, Span<Iq> points)
    {
        int bits = header.Symbols * modem.Symbol.Steps;
        Span<byte> input = work.EncoderInput.TakeBits(bits);
        StandardBits.Scramble(psdu, header.ScramblerState, bits, input);
        StandardBits.Terminate(input, psdu.Length);
        modem.Modulate(input, header.Symbols, scale, points);
    }

    public void Decode(in FieldHeader header, ReadOnlySpan<Iq> equalised, ReadOnlySpan<float> snr, Span<byte> psdu) =>
        Decode(header, equalised, snr, [new(header.Symbols, null)], psdu);

    public void Decode(
        in FieldHeader header,
        ReadOnlySpan<Iq> equalised,
        ReadOnlySpan<float> snr,
        ReadOnlySpan<PriorRun> priors,
        Span<byte> psdu
    )
    {
        Span<byte> input = decided.TakeBits(header.Symbols * modem.Symbol.Steps);
        modem.Demodulate(
            new(equalised, snr, scale),
            priors,
            FieldSizes.ServiceBits + 8 * header.Length + FieldSizes.TailBits,
            input
        );
        ScramblerState = StandardBits.Descramble(input, psdu);
    }

    // The padding is not decoded: the scrambler state gives it.
    public void Remodulate(in FieldHeader header, Span<Iq> points)
    {
        int bits = header.Symbols * modem.Symbol.Steps;
        Span<byte> input = work.EncoderInput.TakeBits(bits);
        StandardBits.Scramble([], Math.Max(ScramblerState, 1), bits, input);
        decided.Items[..(FieldSizes.ServiceBits / 8 + header.Length)].CopyTo(input);
        StandardBits.Terminate(input, header.Length);
        modem.Modulate(input, header.Symbols, scale, points);
    }
}
