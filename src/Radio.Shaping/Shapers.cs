using Radio.Input;
using Radio.Shaping.Arithmetic;

namespace Radio.Shaping;

/// <summary>Builds shapers, adds new kinds of them, and runs them on plain bits.</summary>
public static class Shapers
{
    /// <summary>Builds the tables of a shaper. Keep it: building costs far more than shaping.</summary>
    /// <exception cref="BadInputException">
    /// No such shaper exists, or it is past the limits on memory and work.
    /// </exception>
    public static IShaper Create(ShaperSpec spec)
    {
        ArgumentNullException.ThrowIfNull(spec);
        ShaperLimits.Offline.Require(spec);
        ShaperFactory factory = ShaperRegistry.Of(spec.Kind);
        IShaper inner = factory.TryCreate(spec.Inner) ?? throw new BadInputException(factory.Shortfall(spec.Inner));
        return spec.UnshapedBits == 0 ? inner : new PartialShaper(inner, spec.UnshapedBits);
    }

    /// <summary>Adds a kind of shaper for the life of the process. Modes then name it as <c>shaper=NAME</c>.</summary>
    /// <param name="name">Up to 32 lower-case letters, digits and hyphens, a letter first.</param>
    /// <param name="number">
    /// 1 to 63. Frames carry it in place of the name, so both ends of a link must agree on it.
    /// </param>
    /// <param name="create">
    /// Builds the shaper for the spec's ASK, length and bits, on any thread. A frame's last block is shorter than the
    /// others, and a received header may ask for any size: return null for what the shaper cannot or should not hold.
    /// A mode whose full block gets null does not exist, and a last block that gets null is sent unshaped.
    /// </param>
    /// <returns>The kind to put in a <see cref="ShaperSpec"/>.</returns>
    /// <exception cref="BadInputException">The name or the number is taken or out of range.</exception>
    public static ShaperKind Register(string name, int number, Func<ShaperSpec, IShaper?> create)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(create);
        return ShaperRegistry.Add(name, number, create);
    }

    /// <summary>Turns whole blocks of bits into amplitudes 1, 3, 5 and so on.</summary>
    /// <param name="shaper">Any shaper that carries at least one bit.</param>
    /// <param name="bits">
    /// Zeros and ones, <see cref="IShaper.Bits"/> a block, each block's least significant first.
    /// </param>
    /// <exception cref="BadInputException">The bits are no whole blocks, or not all 0 or 1.</exception>
    public static int[] ShapeBits(this IShaper shaper, ReadOnlySpan<byte> bits)
    {
        ArgumentNullException.ThrowIfNull(shaper);
        BitStrings.RequireZerosAndOnes(bits);
        int blocks = WholeBlocks(bits.Length, shaper.Bits, "bits");
        var amplitudes = new int[blocks * shaper.Length];
        var index = new ulong[Limbs.For(shaper.Bits)];
        var levels = new byte[shaper.Length];
        for (int block = 0; block < blocks; block++)
        {
            Array.Clear(index);
            for (int bit = 0; bit < shaper.Bits; bit++)
            {
                index[bit / 64] |= (ulong)bits[block * shaper.Bits + bit] << (bit % 64);
            }

            shaper.Shape(index, levels);
            for (int position = 0; position < levels.Length; position++)
            {
                amplitudes[block * levels.Length + position] = Alphabet.Amplitude(levels[position]);
            }
        }

        return amplitudes;
    }

    /// <summary>
    /// Undoes <see cref="ShapeBits"/>. False if a block is outside the codebook; its bits are then zeros.
    /// </summary>
    /// <exception cref="BadInputException">The amplitudes are no whole blocks.</exception>
    public static bool TryDeshapeBits(this IShaper shaper, ReadOnlySpan<int> amplitudes, out byte[] bits)
    {
        ArgumentNullException.ThrowIfNull(shaper);
        int blocks = WholeBlocks(amplitudes.Length, shaper.Length, "amplitudes");
        bits = new byte[blocks * shaper.Bits];
        var index = new ulong[Limbs.For(shaper.Bits)];
        var levels = new byte[shaper.Length];
        bool allFound = true;
        for (int block = 0; block < blocks; block++)
        {
            ReadOnlySpan<int> sequence = amplitudes.Slice(block * levels.Length, levels.Length);
            bool found = TryGetLevels(sequence, shaper.Ask, levels) && shaper.TryDeshape(levels, index);
            allFound &= found;
            for (int bit = 0; found && bit < shaper.Bits; bit++)
            {
                bits[block * shaper.Bits + bit] = (byte)((index[bit / 64] >> (bit % 64)) & 1);
            }
        }

        return allFound;
    }

    /// <summary>The most bits that a sequence can carry. CCDM stays some way below the others.</summary>
    internal static int MaxBits(ShaperKind kind, int ask, int length) =>
        ShaperRegistry.Of(kind).MaxBits(new(kind, ask, length, 0));

    /// <summary>A shaper of a built-in kind, with what its figures need.</summary>
    internal static Shaper Build(ShaperSpec spec) => (Shaper)Create(spec);

    internal static int WholeBlocks(int count, int blockLength, string items) =>
        blockLength > 0 && count % blockLength == 0
            ? count / blockLength
            : throw new BadInputException($"The shaper takes whole blocks of {blockLength} {items}, not {count}.");

    internal static bool TryGetLevels(ReadOnlySpan<int> amplitudes, int ask, Span<byte> levels)
    {
        for (int position = 0; position < amplitudes.Length; position++)
        {
            if (amplitudes[position] % 2 != 1 || amplitudes[position] >= ask)
            {
                return false;
            }

            levels[position] = (byte)(amplitudes[position] / 2);
        }

        return true;
    }
}
