using System.Numerics;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Radio.Input;
using Radio.Pas;
using Radio.Shaping;
using Radio.Shaping.Arithmetic;

namespace Radio.Native;

/// <summary>
/// <see cref="Shapers.ShapeBits"/> and its inverse on the caller's arrays, with the vector kernels for bits.
/// </summary>
internal sealed class BatchShaper : INativeObject
{
    // What PackedBits needs after the last bit.
    private const int SpareLimbs = 2;

    private readonly string kind;
    private readonly Shaper shaper;

    public BatchShaper(string json)
    {
        var options = new OpenOptions(json, "shaper", ShaperRequestReader.Keys);
        (ShaperRequest request, _) = new ShaperRequestReader(options.Text, ListOf, key => key).Read();
        kind = request.Kind;
        shaper = request.Build();
        if (shaper.Bits == 0)
        {
            throw new BadInputException("This shaper carries no bits, so there is nothing to shape.");
        }

        // A null weight leaves its amplitude out, as an x does on the command line.
        string[]? ListOf(string key) => key == "weights" ? options.Items(key, forNull: "x") : options.Items(key);
    }

    public int Bits => shaper.Bits;

    public int Length => shaper.Length;

    public int BlocksOfBits(int count) => Shapers.WholeBlocks(count, Bits, "bits");

    public int BlocksOfAmplitudes(int count) => Shapers.WholeBlocks(count, Length, "amplitudes");

    public void Shape(ReadOnlySpan<byte> bits, Span<int> amplitudes)
    {
        BitStrings.RequireZerosAndOnes(bits);
        Span<ulong> index = stackalloc ulong[Limbs.For(Bits) + SpareLimbs];
        Span<byte> levels = stackalloc byte[Length];
        for (; !bits.IsEmpty; bits = bits[Bits..], amplitudes = amplitudes[Length..])
        {
            PackedBits.Pack(bits[..Bits], MemoryMarshal.AsBytes(index), 0);
            shaper.Shape(index, levels);
            for (int position = 0; position < levels.Length; position++)
            {
                amplitudes[position] = Alphabet.Amplitude(levels[position]);
            }
        }
    }

    /// <summary>With an empty <paramref name="inCodebook"/>, a block outside the codebook is bad input.</summary>
    public void Deshape(ReadOnlySpan<int> amplitudes, Span<byte> bits, Span<byte> inCodebook)
    {
        Span<ulong> index = stackalloc ulong[Limbs.For(Bits) + SpareLimbs];
        Span<byte> levels = stackalloc byte[Length];
        for (int block = 0; block < amplitudes.Length / Length; block++)
        {
            if (!Shapers.TryGetLevels(amplitudes.Slice(block * Length, Length), shaper.Ask, levels))
            {
                throw new BadInputException($"Amplitudes are odd numbers from 1 to {shaper.Ask - 1}.");
            }

            bool found = shaper.TryDeshape(levels, index);
            PackedBits.Unpack(MemoryMarshal.AsBytes(index), 0, bits.Slice(block * Bits, Bits));
            if (!inCodebook.IsEmpty)
            {
                inCodebook[block] = found ? (byte)1 : (byte)0;
            }
            else if (!found)
            {
                throw new BadInputException($"Block {block}, counted from 0, is outside the codebook.");
            }
        }
    }

    /// <summary>The names are those of <c>radio shaper --json</c>.</summary>
    public string Describe()
    {
        var figures = new ShaperFigures(shaper);
        return new JsonObject
        {
            ["kind"] = kind,
            ["ask"] = shaper.Ask,
            ["n"] = Length,
            ["k"] = Bits,
            ["emax"] = shaper.MaxEnergy,
            ["sequences"] = $"{new BigInteger(MemoryMarshal.AsBytes(shaper.Count), isUnsigned: true)}",
            ["rate"] = figures.Rate,
            ["average_energy"] = figures.AverageEnergy,
            ["gain_db"] = figures.GainDb,
            ["rate_loss"] = figures.RateLoss,
            ["pmf"] = new JsonArray([.. figures.Pmf.Select(share => (JsonNode)share)]),
            ["energy_in_use"] = shaper.EnergyInUse,
            ["gain_in_use_db"] = figures.GainInUseDb,
            ["pmf_in_use"] = new JsonArray([.. shaper.Pmf.Select(share => (JsonNode)share)]),
            ["kurtosis"] = figures.Kurtosis,
        }.ToJsonString();
    }
}
