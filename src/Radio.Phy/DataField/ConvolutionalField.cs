using Radio.Coding;
using Radio.Pas;
using Radio.Phy.Decoding;

namespace Radio.Phy;

/// <summary>The data field of a standard frame with the convolutional code.</summary>
internal sealed class ConvolutionalField(Mode mode, Workspace work) : ICarrierCodec
{
    private readonly ConvolutionalModem modem = new(
        CodedSymbol.Get(mode.DataSubcarriers, mode.BitsPerSubcarrier, mode.CodeRate),
        work
    );
    private readonly float scale = Mapper.UniformScale(mode.BitsPerSubcarrier);

    public static int Symbols(Mode mode, int length)
    {
        int steps = mode.CodedBitsPerSymbol * mode.CodeRate.Numerator() / mode.CodeRate.Denominator();
        return (BitsUpToTail(length) + steps - 1) / steps;
    }

    /// <summary>What the SERVICE field among these decisions shows; 0 if it is damaged.</summary>
    public static int ScramblerState(ReadOnlySpan<byte> decisions) => Scrambler.StateFromFirstBits(decisions[0]);

    public PointGrid Grid(in FieldHeader header) => PointGrid.Of(mode, scale);

    public void Encode(in FieldHeader header, ReadOnlySpan<byte> psdu, Span<Iq> points)
    {
        int bits = header.Symbols * modem.Symbol.Steps;
        Span<byte> input = work.EncoderInput.TakeBits(bits);
        StandardBits.Scramble(psdu, header.ScramblerState, bits, input);
        StandardBits.Terminate(input, psdu.Length);
        modem.Modulate(input, header.Symbols, scale, points);
    }

    public void Decode(
        in FieldHeader header,
        ReadOnlySpan<Iq> equalised,
        ReadOnlySpan<float> snr,
        Span<byte> psdu,
        Scratch<byte> decisions
    ) => Decode(header, new ReceivedSymbols(equalised, snr, scale), [new(header.Symbols, null)], psdu, decisions);

    public void Decode(
        in FieldHeader header,
        in ReceivedSymbols received,
        ReadOnlySpan<PriorRun> priors,
        Span<byte> psdu,
        Scratch<byte> decisions
    )
    {
        Span<byte> input = decisions.TakeBits(header.Symbols * modem.Symbol.Steps);
        modem.Demodulate(received, priors, BitsUpToTail(header.Length), input);
        StandardBits.Descramble(input, psdu);
    }

    // The padding is not decoded: the scrambler state gives it.
    public void Remodulate(in FieldHeader header, ReadOnlySpan<byte> decisions, Span<Iq> points)
    {
        int bits = header.Symbols * modem.Symbol.Steps;
        Span<byte> input = work.EncoderInput.TakeBits(bits);
        StandardBits.Scramble([], Math.Max(ScramblerState(decisions), 1), bits, input);
        decisions[..(FieldSizes.ServiceBits / 8 + header.Length)].CopyTo(input);
        StandardBits.Terminate(input, header.Length);
        modem.Modulate(input, header.Symbols, scale, points);
    }

    private static int BitsUpToTail(int length) => FieldSizes.ServiceBits + 8 * length + FieldSizes.TailBits;
}
