using System.CommandLine;
using Radio.Input;
using Radio.Shaping;

namespace Radio.Host.ShaperStudy;

/// <summary>The flags of <c>radio shaper</c> that say which shaper is meant.</summary>
internal sealed class ShaperFlags
{
    private const int UsualAsk = 8;
    private const double PmfTolerance = 0.01;

    private readonly Option<string> ask = new("--ask")
    {
        Description = "Points of the constellation: 4, 8, 16, 32 or 64. Default: 8, or what --composition fills.",
    };
    private readonly Option<string> length = new("--n")
    {
        Description = "Amplitudes in a sequence, 1 to 1024. Required, except with --composition.",
    };
    private readonly Option<string> maxEnergy = new("--emax")
    {
        Description =
            "The largest energy of a sequence: of the inner one with --shaped-bits, the total weight with weights.",
    };
    private readonly Option<string> bits = new("--bits")
    {
        Description = "Bits in an index, unshaped ones included; takes the smallest energy that carries them.",
    };
    private readonly Option<string> kind = new("--kind")
    {
        Description =
            $"One of {string.Join(", ", ShaperRequest.Kinds)}. "
            + "Default: ess, weighted with --weights or --pmf, ccdm with --composition.",
    };
    private readonly Option<string> shapedBits = new("--shaped-bits")
    {
        Description = "Shape only the first so many bits of each amplitude. Default: all.",
    };
    private readonly Option<string> mantissa = new("--mantissa")
    {
        Description = "Round counts down to this many bits, 2 to 32 (ess, laroia, shell, weighted).",
    };
    private readonly Option<string> composition = new("--composition")
    {
        Description = "For ccdm: how often each amplitude occurs, like 37,30,19,10. It needs no other flag.",
    };
    private readonly Option<string> weights = new("--weights")
    {
        Description =
            "For weighted: each amplitude's weight, like 0,1,3,6. An x, or a shorter list, leaves amplitudes out.",
    };
    private readonly Option<string> pmf = new("--pmf")
    {
        Description = "For weighted: the probability wanted for each amplitude, like 0.4,0.3,0.2,0.1.",
    };
    private readonly Option<string> resolution = new("--resolution")
    {
        Description = "With --pmf: the weight that halves a probability. Default: 16.",
    };

    public Option[] All =>
        [ask, length, maxEnergy, bits, kind, shapedBits, mantissa, composition, weights, pmf, resolution];

    public static int[]? Integers(ParseResult arguments, Option<string> option, int min, int max) =>
        Items(arguments, option)?.Select(item => (int)Quantity.ParseInteger(item, option.Name, min, max)).ToArray();

    /// <summary>The shaper, and the pmf that it is to follow if one was given.</summary>
    public (ShaperRequest Request, double[]? Target) Read(ParseResult arguments)
    {
        double[]? target = ReadPmf(arguments);
        int[]? weightList = ReadWeights(arguments, target);
        int[]? counts = Integers(arguments, composition, 0, ShaperLimits.MaxLength);
        string usualKind = (weightList, counts) switch
        {
            (not null, _) => "weighted",
            (_, not null) => "ccdm",
            _ => "ess",
        };
        var request = new ShaperRequest(
            KnownNames.Resolve(arguments.GetValue(kind) ?? usualKind, ShaperRequest.Kinds, "shaper"),
            ReadAsk(arguments, counts),
            Integer(arguments, length, 1, ShaperLimits.MaxLength)
                ?? counts?.Sum()
                ?? throw new BadInputException("Give the number of amplitudes in a sequence, as --n.")
        )
        {
            Bits = Integer(arguments, bits, 0, int.MaxValue),
            MaxEnergy = Integer(arguments, maxEnergy, 0, int.MaxValue),
            ShapedBits = Integer(arguments, shapedBits, 1, int.Log2(Alphabet.MaxSize)) ?? 0,
            Mantissa = Integer(arguments, mantissa, ShaperLimits.MinMantissa, ShaperLimits.MaxMantissa) ?? 0,
            Composition = counts,
            Weights = weightList,
        };
        string? objection = request switch
        {
            { Bits: not null, MaxEnergy: not null } => "Give --emax or --bits, not both.",
            { Composition: not null, MaxEnergy: not null } => "A composition fixes the energy, so leave out --emax.",
            { Bits: null, MaxEnergy: null, Composition: null } => "Give the size of the shaper, as --emax or --bits.",
            _ => null,
        };
        return objection is null ? (request, target) : throw new BadInputException(objection);
    }

    private static string[]? Items(ParseResult arguments, Option<string> option) =>
        arguments
            .GetValue(option)
            ?.Split([',', ' ', ':', '{', '}', '[', ']', '(', ')'], StringSplitOptions.RemoveEmptyEntries);

    private static int? Integer(ParseResult arguments, Option<string> option, int min, int max) =>
        arguments.GetValue(option) is string text ? (int)Quantity.ParseInteger(text, option.Name, min, max) : null;

    // With --shaped-bits, a composition is that of the inner shaper, and says nothing of the constellation.
    private int ReadAsk(ParseResult arguments, int[]? counts)
    {
        int filled = 2 * (counts?.Length ?? 0);
        bool fillsOne = Alphabet.Exists(filled) && arguments.GetValue(shapedBits) is null;
        return Integer(arguments, ask, 4, 2 * Alphabet.MaxSize) ?? (fillsOne ? filled : UsualAsk);
    }

    private double[]? ReadPmf(ParseResult arguments)
    {
        double[]? given = Items(arguments, pmf)?.Select(item => Quantity.Parse(item, pmf.Name, 0, 1)).ToArray();
        return given is null || Math.Abs(given.Sum() - 1) <= PmfTolerance
            ? given
            : throw new BadInputException($"--pmf: the probabilities add up to {given.Sum():0.####}, not 1.");
    }

    private int[]? ReadWeights(ParseResult arguments, double[]? target)
    {
        string[]? given = Items(arguments, weights);
        string? steps = arguments.GetValue(resolution);
        if (target is null)
        {
            return steps is null
                ? given?.Select(item => AmplitudeWeights.Parse(item, weights.Name)).ToArray()
                : throw new BadInputException("--resolution turns a --pmf into weights, so it needs one.");
        }

        double perHalving = steps is null
            ? AmplitudeWeights.DefaultResolution
            : Quantity.Parse(steps, resolution.Name, 0.1, 1000);
        return given is null
            ? AmplitudeWeights.FromPmf(target, perHalving)
            : throw new BadInputException("Give --weights or --pmf, not both.");
    }
}
