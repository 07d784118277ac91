using Radio.Coding;
using Radio.Pas.Loading;

namespace Radio.Pas;

/// <summary>
/// The decoders and buffers that one thread's codecs share, so that memory follows the longest frame and not the number
/// of modes. Nothing in a buffer outlasts the Encode, Decode or Remodulate that wrote it.
/// </summary>
/// <param name="exact">
/// Exact LLRs and sum-product decoding, as in the paper, in place of the radio's faster demapper and layered decoder.
/// </param>
internal sealed class Workspace(bool exact = false)
{
    private readonly Dictionary<LdpcCode, LayeredDecoder> layered = [];
    private readonly Dictionary<LdpcCode, SumProductDecoder> sumProduct = [];

    public bool Exact => exact;

    public ViterbiDecoder Viterbi { get; } = new();

    /// <summary>What enters the channel encoder, or leaves the decoder.</summary>
    public Scratch<byte> EncoderInput { get; } = new();

    public Scratch<byte> Coded { get; } = new();

    public Scratch<byte> OnAir { get; } = new();

    /// <summary>The signs and unshaped amplitude bits of a shaped frame.</summary>
    public Scratch<byte> UniformBits { get; } = new();

    public Scratch<byte> AmplitudeBits { get; } = new();

    public Scratch<byte> Levels { get; } = new();

    /// <summary>A frame's points in the order of its bits, where that is not the order of its tones.</summary>
    public Scratch<Iq> Points { get; } = new();

    /// <summary>The data bits, for codecs that last only a frame or two.</summary>
    public Scratch<byte> Data { get; } = new();

    public LoadedCodec Loaded => field ??= new(this);

    public LlrBuffers<sbyte> Quantised { get; } = new();

    public LlrBuffers<float> Unquantised { get; } = new();

    public LayeredDecoder Layered(LdpcCode code) =>
        layered.TryGetValue(code, out LayeredDecoder? decoder) ? decoder : layered[code] = new(code);

    public SumProductDecoder SumProduct(LdpcCode code) =>
        sumProduct.TryGetValue(code, out SumProductDecoder? decoder) ? decoder : sumProduct[code] = new(code);
}

/// <summary>LLRs on their way from the demapper to a decoder.</summary>
internal sealed class LlrBuffers<T>
{
    public Scratch<T> Rows { get; } = new();

    public Scratch<T> Stream { get; } = new();

    public Scratch<T> UniformBits { get; } = new();

    public Scratch<T> DecoderInput { get; } = new();
}
