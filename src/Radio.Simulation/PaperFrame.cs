using System.Numerics;
using System.Numerics.Tensors;
using Radio.Pas;

namespace Radio.Simulation;

/// <summary>A frame of the paper, filled with random data: one LDPC codeword, or about 2304 bits of the convolutional code.</summary>
internal sealed class PaperFrame : ISimulatedFrame
{
    private const int ConvolutionalCodedBits = 2304;

    private readonly PasCodec codec;
    private readonly int dimensions;
    private readonly byte[] sent;
    private readonly byte[] received;
    private readonly Scratch<byte> decisions = new();

    public PaperFrame(CodingScheme scheme, bool exact)
    {
        codec = PasCodec.Create(scheme, new Workspace(exact));
        dimensions =
            scheme.CodeLength == 0
                ? Symbols(scheme.SymbolDimensions * scheme.BitsPerDimension) * scheme.SymbolDimensions
                : scheme.CodeLength / scheme.BitsPerDimension;
        Points = (dimensions + scheme.SymbolDimensions - 1) / scheme.SymbolDimensions * scheme.Subcarriers;
        DataBits = codec.DataBits(dimensions);
        sent = new byte[PackedBits.BytesFor(DataBits) + Scratch<byte>.Slack];
        received = new byte[sent.Length];
    }

    public int Points { get; }

    public int DataBits { get; }

    public int BitErrors { get; private set; }

    /// <summary>The whole symbols that come nearest to the paper's convolutional frame.</summary>
    public static int Symbols(int codedBitsPerSymbol) =>
        (ConvolutionalCodedBits + codedBitsPerSymbol / 2) / codedBitsPerSymbol;

    public double MeasurePower() => 1;

    public void Send(ref SeededRandom random, Span<Iq> points)
    {
        random.Fill(sent.AsSpan(0, PackedBits.BytesFor(DataBits)));
        codec.Encode(sent, dimensions, points);
    }

    public bool Receive(ReadOnlySpan<Iq> equalised, ReadOnlySpan<float> snr)
    {
        (int bytes, int rest) = Math.DivRem(DataBits, 8);
        codec.Decode(equalised, snr, dimensions, received, decisions);
        ulong inLastByte = (ulong)(PackedBits.Read(sent, 8 * bytes, rest) ^ PackedBits.Read(received, 8 * bytes, rest));
        long inWholeBytes = TensorPrimitives.HammingBitDistance<byte>(sent.AsSpan(0, bytes), received.AsSpan(0, bytes));
        BitErrors = (int)inWholeBytes + BitOperations.PopCount(inLastByte);
        return BitErrors == 0;
    }
}
