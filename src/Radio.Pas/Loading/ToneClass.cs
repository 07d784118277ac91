using System.Collections.Concurrent;
using Radio.Shaping;

namespace Radio.Pas.Loading;

/// <summary>
/// What one subcarrier carries: a constellation, and perhaps an ESS distribution on its first amplitude bits. There is
/// one instance of each, and all rates with the same shaped bits share one trellis.
/// </summary>
internal sealed class ToneClass
{
    public const int BlockLength = 256;

    /// <summary>A third would save under 0.05 dB more, for four times the table and half the speed.</summary>
    public const int MostShapedBits = 2;

    private static readonly ConcurrentDictionary<(int, int, int), ToneClass> Known = new();
    private static readonly Lazy<NestedSpheres>[] SpheresOfShapedBits =
    [
        .. Enumerable
            .Range(1, MostShapedBits)
            .Select(bits => new Lazy<NestedSpheres>(() => new(new(2 << bits), BlockLength))),
    ];

    private readonly int budget;

    private ToneClass(int bits, int shapedBits, int blockBits)
    {
        (Bits, ShapedBits, BlockBits) = (bits, shapedBits, blockBits);
        (LabelBits, Dimensions) = ((bits + 1) / 2, Math.Min(bits, 2));
        int unshapedBits = Math.Max(0, LabelBits - 1 - shapedBits);
        IReadOnlyList<double> groups = [1];
        double innerEnergy = 1;
        if (shapedBits > 0)
        {
            Spheres = SpheresOfShapedBits[shapedBits - 1].Value;
            budget = Spheres.BudgetFor(blockBits);
            innerEnergy = Spheres.MeanEnergy(budget);
            groups = MaxwellBoltzmann.WithEnergy(new Alphabet(2 << shapedBits), innerEnergy).Pmf;
        }

        Pmf = PartialShaper.Spread(groups, unshapedBits);
        Scale = bits == 0 ? 0 : (float)Math.Sqrt(1 / (Dimensions * PartialShaper.Energy(innerEnergy, 1, unshapedBits)));
        Values = [.. Enumerable.Range(0, 1 << LabelBits).Select(label => Scale * GrayLabels.Point(label, LabelBits))];
        const int Row = PointMetrics.FewestDimensions;
        Priors = shapedBits == 0 ? null : new(Pmf, Row, Enumerable.Range(0, Row));
    }

    public static ToneClass Empty { get; } = Uniform(0);

    /// <summary>Coded bits a symbol: 0, 1 for BPSK, or 2 m.</summary>
    public int Bits { get; }

    /// <summary>m, the coded bits of each real dimension.</summary>
    public int LabelBits { get; }

    /// <summary>Real dimensions a symbol.</summary>
    public int Dimensions { get; }

    /// <summary>s, or 0 for uniform signalling.</summary>
    public int ShapedBits { get; }

    /// <summary>k, the data bits of a full shaping block.</summary>
    public int BlockBits { get; }

    /// <summary>Odd integers times this have unit mean power.</summary>
    public float Scale { get; }

    /// <summary>Of each amplitude: the Maxwell-Boltzmann distribution with the sphere's energy.</summary>
    public IReadOnlyList<double> Pmf { get; }

    /// <summary>The scaled value of each label.</summary>
    public float[] Values { get; }

    public AmplitudePriors? Priors { get; }

    /// <summary>Null for uniform signalling.</summary>
    public NestedSpheres? Spheres { get; }

    public static ToneClass Uniform(int bits) => Of(bits, 0, 0);

    /// <summary>It must <see cref="Exist"/>. The first shaped one builds a trellis.</summary>
    public static ToneClass Of(int bits, int shapedBits, int blockBits) =>
        Known.GetOrAdd((bits, shapedBits, blockBits), key => new(key.Item1, key.Item2, key.Item3));

    public static bool Exist(int bits, int shapedBits, int blockBits) =>
        shapedBits == 0
            ? blockBits == 0
            : shapedBits <= Math.Min(MostShapedBits, bits / 2 - 1)
                && blockBits > 0
                && blockBits < shapedBits * BlockLength;

    /// <summary>A shorter last block has its share of the budget, so that it takes no more power than the others.</summary>
    public int BudgetOfBlock(int length) => budget * length / BlockLength;

    public int BitsOfBlock(int length) =>
        length == BlockLength ? BlockBits : Spheres!.Bits(length, BudgetOfBlock(length));

    /// <summary>The data bits that so many amplitudes carry in their shaped bits.</summary>
    public int ShaperBits(int amplitudes) =>
        ShapedBits == 0 ? 0 : amplitudes / BlockLength * BlockBits + BitsOfBlock(amplitudes % BlockLength);

    /// <summary>Data bits a symbol in a long frame.</summary>
    public double DataBits(double codeRate) =>
        Bits * codeRate - Dimensions * (ShapedBits - (double)BlockBits / BlockLength);
}
