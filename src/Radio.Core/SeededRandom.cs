using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Radio;

/// <summary>
/// xoshiro256++ keyed by a seed, a frame number and a stream, so that threads and shards never change a draw.
/// Stored plans depend on the sequence: it must not change. A mutable struct, so pass it by reference.
/// </summary>
internal struct SeededRandom
{
    // Marsaglia and Tsang's ziggurat with 256 layers: where the tail starts, and the area of each layer.
    private const int Layers = 256;
    private const double TailStart = 3.6541528853610088;
    private const double LayerArea = 0.00492867323399;
    private static readonly float[] LayerEdges = ComputeLayerEdges();

    private ulong s0,
        s1,
        s2,
        s3;

    public SeededRandom(long seed, long frame = 0, long stream = 0)
    {
        ulong key = Mix(Mix(Mix((ulong)seed) ^ (ulong)frame) ^ (ulong)stream);
        s0 = Mix(key);
        s1 = Mix(s0 ^ (ulong)seed);
        s2 = Mix(s1 ^ (ulong)frame);
        s3 = Mix(s2 ^ (ulong)stream);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextUInt64()
    {
        ulong result = BitOperations.RotateLeft(s0 + s3, 23) + s0;
        ulong shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = BitOperations.RotateLeft(s3, 45);
        return result;
    }

    /// <summary>Uniform in [0, <paramref name="bound"/>).</summary>
    public int Next(int bound) => (int)Math.BigMul(NextUInt64(), (ulong)bound, out _);

    /// <summary>Uniform in [0, 1).</summary>
    public double NextDouble() => (NextUInt64() >> 11) * (1.0 / (1UL << 53));

    public void Fill(Span<byte> bytes)
    {
        for (; bytes.Length >= 8; bytes = bytes[8..])
        {
            BinaryPrimitives.WriteUInt64LittleEndian(bytes, NextUInt64());
        }

        ulong rest = NextUInt64();
        for (int i = 0; i < bytes.Length; i++)
        {
            bytes[i] = (byte)(rest >> (8 * i));
        }
    }

    /// <summary>Zero mean, unit variance.</summary>
    public float NextGaussian() => Gaussian((uint)NextUInt64());

    /// <summary>Adds independent Gaussian noise of standard deviation <paramref name="sigma"/> to each value.</summary>
    public void AddGaussian(Span<float> values, float sigma)
    {
        int i = 0;
        for (; i + 1 < values.Length; i += 2)
        {
            ulong draw = NextUInt64();
            values[i] += sigma * Gaussian((uint)draw);
            values[i + 1] += sigma * Gaussian((uint)(draw >> 32));
        }

        if (i < values.Length)
        {
            values[i] += sigma * NextGaussian();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Gaussian(uint draw)
    {
        int layer = (int)(draw & (Layers - 1));
        float x = (((int)draw >> 8) + 0.5f) * (1f / (1 << 23)) * LayerEdges[layer];
        return MathF.Abs(x) < LayerEdges[layer + 1] ? x : GaussianPastLayerCore(layer, x);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private float GaussianPastLayerCore(int layer, float x)
    {
        while (layer == 0)
        {
            double excess = -Math.Log(1 - NextDouble()) / TailStart;
            if (-2 * Math.Log(1 - NextDouble()) > excess * excess)
            {
                return MathF.CopySign((float)(TailStart + excess), x);
            }
        }

        double low = Density(LayerEdges[layer]);
        double height = low + NextDouble() * (Density(LayerEdges[layer + 1]) - low);
        return height < Density(x) ? x : NextGaussian();
    }

    private static double Density(double x) => Math.Exp(-0.5 * x * x);

    private static float[] ComputeLayerEdges()
    {
        var edges = new float[Layers + 1];
        edges[0] = (float)(LayerArea / Density(TailStart));
        double edge = TailStart;
        for (int layer = 1; layer < Layers; layer++)
        {
            edges[layer] = (float)edge;
            edge = Math.Sqrt(-2 * Math.Log(LayerArea / edge + Density(edge)));
        }

        return edges;
    }

    // The SplitMix64 step.
    private static ulong Mix(ulong value)
    {
        value += 0x9E3779B97F4A7C15;
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }
}
