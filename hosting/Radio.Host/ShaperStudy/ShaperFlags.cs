using System.CommandLine;
using Radio.Input;
using Radio.Shaping;

namespace Radio.Host.ShaperStudy;

/// <summary>The flags of <c>radio shaper</c> that say which shaper is meant.</summary>
internal sealed class ShaperFlags
{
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

    /// <inheritdoc cref="ShaperRequestReader.Read"/>
    public (ShaperRequest Request, double[]? Target) Read(ParseResult arguments)
    {
        return new ShaperRequestReader(
            key => arguments.GetValue(Flag(key)),
            key => Items(arguments, Flag(key)),
            Spell
        ).Read();

        Option<string> Flag(string key) => (Option<string>)All.Single(flag => flag.Name == Spell(key));
    }

    private static string Spell(string key) => $"--{key.Replace('_', '-')}";

    private static string[]? Items(ParseResult arguments, Option<string> option) =>
        arguments
            .GetValue(option)
            ?.Split([',', ' ', ':', '{', '}', '[', ']', '(', ')'], StringSplitOptions.RemoveEmptyEntries);
}
