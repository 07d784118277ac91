using System.Numerics.Tensors;
using Radio.Coding;
using Radio.Phy;

namespace Radio.Simulation;

/// <summary>The data field of one of the radio's frames.</summary>
internal sealed class RadioFrame : ISimulatedFrame
{
    // Enough to know a compatible frame's power to about 0.005 dB.
    private const int PointsMeasured = 1_000_000;

    private readonly Mode mode;
    private readonly DataFieldCodec codec;
    private readonly byte[] psdu;
    private FieldHeader header;

    public RadioFrame(Mode mode, int? payload, bool exact)
    {
        this.mode = mode;
        codec = new(exact);
        int length = payload ?? LengthOfPaperFrame(mode);
        header = DataFieldCodec.Plan(mode, length, 1);
        psdu = new byte[length];
    }

    public int Points => header.Symbols * mode.DataSubcarriers;

    public int DataBits => 8 * psdu.Length;

    public int BitErrors { get; private set; }

    public double MeasurePower()
    {
        if (!mode.IsCompatible)
        {
            return 1;
        }

        var random = new SeededRandom(0);
        var points = new Iq[Points];
        int frames = 1 + PointsMeasured / Points;
        double energy = 0;
        for (int i = 0; i < frames; i++)
        {
            Send(ref random, points);
            energy += points.Sum(point => point.Power);
        }

        return energy / frames / Points;
    }

    public void Send(ref SeededRandom random, Span<Iq> points)
    {
        random.Fill(psdu);
        Fcs.Write(psdu);
        Send(psdu, 1 + random.Next(Scrambler.States), points);
    }

    /// <summary>Sends a given PSDU of this frame's length, with its FCS.</summary>
    public void Send(ReadOnlySpan<byte> given, int scramblerState, Span<Iq> points)
    {
        given.CopyTo(psdu);
        header = header with { ScramblerState = scramblerState };
        codec.Encode(mode, psdu, scramblerState, points);
    }

    public bool Receive(ReadOnlySpan<Iq> equalised, ReadOnlySpan<float> snr)
    {
        DecodedField field = codec.Decode(header, equalised, snr);

        // A compatible frame that loses its inner header yields none of its data, and a guess gets half of it wrong.
        BitErrors =
            field.Psdu.Length == psdu.Length
                ? (int)TensorPrimitives.HammingBitDistance<byte>(field.Psdu, psdu)
                : DataBits / 2;
        return field.FcsOk && field.Psdu.SequenceEqual(psdu);
    }

    private static int LengthOfPaperFrame(Mode mode)
    {
        int codedBits = mode.DataSubcarriers * mode.BitsPerSubcarrier;
        int dataBits =
            codedBits * PaperFrame.Symbols(codedBits) * mode.CodeRate.Numerator() / mode.CodeRate.Denominator();
        return (dataBits - FieldSizes.ServiceBits - FieldSizes.TailBits) / 8;
    }
}
