using System.Numerics;
using Radio.Coding;

namespace Radio.Pas;

/// <summary>
/// The encoder inputs of one symbol that may be chosen: First up to End. Earlier ones are known; later ones are zero or
/// not yet known.
/// </summary>
internal readonly record struct SelectorWindow(int First, int End, bool ZerosFollow)
{
    public int Length => End - First;
}

/// <summary>
/// A symbol's amplitude bits are linear in the encoder's inputs over GF(2). This solves for the inputs, pivoting on the
/// newest input of each equation. Inputs that are no pivot stay free and carry the extra data bits.
/// </summary>
internal sealed class SelectorEquations
{
    private const int Memory = ConvolutionalCode.Memory;

    // Keyed by pivot. Bit i + 6 of Inputs is input i of the window; bit j of AmplitudeBits is the j-th amplitude bit of
    // the symbol.
    private readonly Dictionary<int, (BigInteger Inputs, BigInteger AmplitudeBits)> equations = [];
    private readonly CodedSymbol symbol;
    private readonly SelectorWindow window;

    public SelectorEquations(CodedSymbol symbol, SelectorWindow window)
    {
        (this.symbol, this.window) = (symbol, window);

        // Taken in the order that the encoder completes them, the dimensions that lose out are those next to the tail.
        IEnumerable<int> inTime = Enumerable
            .Range(0, symbol.Dimensions)
            .OrderBy(dimension => symbol.AmplitudeBitsOf(dimension).Max(symbol.OutputOf));
        ShapedDimensions = [.. inTime.Where(TryShape).Order()];
        FreeInputs = [.. Enumerable.Range(0, window.Length).Where(input => !equations.ContainsKey(input + Memory))];
    }

    /// <summary>The dimensions whose amplitudes can be chosen, ascending.</summary>
    public int[] ShapedDimensions { get; }

    /// <summary>Counted from the start of the window, ascending.</summary>
    public int[] FreeInputs { get; }

    /// <summary>
    /// For each input of the window, the bits that it is the sum of: the shaped amplitude bits, the free inputs, and
    /// the state.
    /// </summary>
    public (BigInteger AmplitudeBits, BigInteger FreeInputs, BigInteger State)[] Solve()
    {
        int[] shapedBits = [.. ShapedDimensions.SelectMany(symbol.AmplitudeBitsOf)];
        var sums = new (BigInteger AmplitudeBits, BigInteger FreeInputs, BigInteger State)[Memory + window.Length];
        for (int input = 0, free = 0; input < sums.Length; input++)
        {
            if (!equations.TryGetValue(input, out (BigInteger Inputs, BigInteger AmplitudeBits) equation))
            {
                sums[input] = input < Memory ? (0, 0, 1 << input) : (0, BigInteger.One << free++, 0);
                continue;
            }

            foreach (int bit in OnesOf(equation.AmplitudeBits))
            {
                sums[input].AmplitudeBits ^= BigInteger.One << Array.BinarySearch(shapedBits, bit);
            }

            foreach (int earlier in OnesOf(equation.Inputs).Skip(1))
            {
                sums[input].AmplitudeBits ^= sums[earlier].AmplitudeBits;
                sums[input].FreeInputs ^= sums[earlier].FreeInputs;
                sums[input].State ^= sums[earlier].State;
            }
        }

        return sums[Memory..];
    }

    // From the highest down.
    private static IEnumerable<int> OnesOf(BigInteger bits)
    {
        for (; !bits.IsZero; bits ^= BigInteger.One << Highest(bits))
        {
            yield return Highest(bits);
        }
    }

    private static int Highest(BigInteger bits) => (int)bits.GetBitLength() - 1;

    private bool TryShape(int dimension)
    {
        List<int> pivots = [];
        foreach (int bit in symbol.AmplitudeBitsOf(dimension))
        {
            if (TryAdd(bit) is not int pivot)
            {
                pivots.ForEach(added => equations.Remove(added));
                return false;
            }

            pivots.Add(pivot);
        }

        return true;
    }

    private int? TryAdd(int bitOnAir)
    {
        BigInteger all = symbol.InputsOf(bitOnAir) >> window.First;
        BigInteger inputs = all & ((BigInteger.One << (Memory + window.Length)) - 1);
        if (inputs != all && !window.ZerosFollow)
        {
            return null;
        }

        BigInteger amplitudeBits = BigInteger.One << bitOnAir;
        while (equations.TryGetValue(Highest(inputs), out (BigInteger Inputs, BigInteger AmplitudeBits) other))
        {
            inputs ^= other.Inputs;
            amplitudeBits ^= other.AmplitudeBits;
        }

        if (Highest(inputs) < Memory)
        {
            return null;
        }

        equations.Add(Highest(inputs), (inputs, amplitudeBits));
        return Highest(inputs);
    }
}
