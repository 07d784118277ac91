using System.Numerics.Tensors;

namespace Radio.Channels;

/// <summary>
/// Complex Gaussian noise by the Box-Muller method, whose logarithm and root run on whole vectors. One draw a sample.
/// </summary>
internal static class WhiteNoise
{
    // Averaging over this many even phases is exact far beyond float precision. The magnitude's 40 bits reach 7.5
    // sigma.
    private const int PhaseBits = 10;
    private const int MagnitudeBits = 40;
    private const int PieceLength = 512;

    private static readonly Iq[] Phases =
    [
        .. Enumerable.Range(0, 1 << PhaseBits).Select(i => Iq.Rotation(Math.Tau * (i + 0.5) / (1 << PhaseBits))),
    ];

    public static void Add(Span<Iq> samples, double power, ref SeededRandom random)
    {
        Span<float> magnitudeSpace = stackalloc float[PieceLength];
        Span<Iq> phaseSpace = stackalloc Iq[PieceLength];
        for (int at = 0; at < samples.Length; at += PieceLength)
        {
            Span<Iq> piece = samples.Slice(at, Math.Min(PieceLength, samples.Length - at));
            Span<float> magnitudes = magnitudeSpace[..piece.Length];
            Span<Iq> phases = phaseSpace[..piece.Length];
            random = Draw(magnitudes, phases, random);
            TensorPrimitives.Log(magnitudes, magnitudes);
            TensorPrimitives.Multiply(magnitudes, (float)-power, magnitudes);
            TensorPrimitives.Sqrt<float>(magnitudes, magnitudes);
            for (int n = 0; n < piece.Length; n++)
            {
                piece[n] += phases[n] * magnitudes[n];
            }
        }
    }

    // The generator is passed by value so that its state stays in registers.
    private static SeededRandom Draw(Span<float> uniforms, Span<Iq> phases, SeededRandom random)
    {
        Iq[] table = Phases;
        for (int n = 0; n < uniforms.Length; n++)
        {
            ulong bits = random.NextUInt64();
            uniforms[n] = ((long)(bits >> (64 - MagnitudeBits)) + 0.5f) * (1f / (1L << MagnitudeBits));
            phases[n] = table[(int)bits & ((1 << PhaseBits) - 1)];
        }

        return random;
    }
}
