using System.Numerics;

namespace Radio.Shaping;

/// <summary>What each branch out of a trellis node costs of the budget, ascending from 0.</summary>
internal sealed class Branches
{
    private static readonly Branches[] OfEnergy =
    [
        .. Enumerable
            .Range(0, int.Log2(Alphabet.MaxSize) + 1)
            .Select(bits => new Branches([.. Enumerable.Range(0, 1 << bits).Select(Alphabet.Weight)])),
    ];

    private readonly int[] weights;

    public Branches(int[] weights)
    {
        this.weights = weights;
        AreEnergies = weights.Index().All(branch => branch.Item == Alphabet.Weight(branch.Index));
    }

    public int Count => weights.Length;

    /// <summary>The bits that number a branch.</summary>
    public int Bits => BitOperations.Log2(BitOperations.RoundUpToPowerOf2((uint)Count));

    public int MaxWeight => weights[^1];

    /// <summary>Whether these are the weights 0, 1, 3, 6... of plain ESS.</summary>
    public bool AreEnergies { get; }

    public int this[int branch] => weights[branch];

    /// <summary>One branch for each amplitude, weighted by its energy.</summary>
    public static implicit operator Branches(Alphabet alphabet) => OfEnergy[alphabet.BitsPerAmplitude];

    public int WeightOf(ReadOnlySpan<byte> path)
    {
        int sum = 0;
        foreach (byte branch in path)
        {
            sum += weights[branch];
        }

        return sum;
    }
}
