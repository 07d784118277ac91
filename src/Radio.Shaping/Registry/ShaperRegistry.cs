using System.Text.RegularExpressions;
using Radio.Input;

namespace Radio.Shaping;

/// <summary>
/// Every kind of shaper that modes and frames can name: the built-in ones, then those that users have added.
/// </summary>
internal static partial class ShaperRegistry
{
    /// <summary>What a mode string says for uniform signalling.</summary>
    public const string NoShaper = "none";

    /// <summary>A frame's header has six bits for the number of a user's shaper.</summary>
    public const int MaxUserNumber = 63;

    // Leaves the lower values of ShaperKind to later built-in shapers.
    private const int FirstUserKind = 1000;

    private static readonly Lock Gate = new();

    private static volatile ShaperFactory[] factories =
    [
        new EssFactory(ShaperKind.Ess, "ess", pruned: false),
        new EssFactory(ShaperKind.OptimumEss, "oess", pruned: true),
        new LaroiaFactory(),
        new ShellMappingFactory(),
        new CcdmFactory(),
        new WeightedFactory(),
    ];

    public static IReadOnlyList<ShaperFactory> All => factories;

    public static IEnumerable<ShaperFactory> BuiltIn => factories.Where(factory => UserNumber(factory.Kind) is null);

    public static ShaperKind UserKind(int number) => (ShaperKind)(FirstUserKind + number);

    /// <summary>Null for a built-in kind.</summary>
    public static int? UserNumber(ShaperKind kind) => (int)kind >= FirstUserKind ? (int)kind - FirstUserKind : null;

    public static ShaperFactory? Find(ShaperKind kind)
    {
        foreach (ShaperFactory factory in factories)
        {
            if (factory.Kind == kind)
            {
                return factory;
            }
        }

        return null;
    }

    public static ShaperFactory Of(ShaperKind kind) =>
        Find(kind) ?? throw new ArgumentOutOfRangeException(nameof(kind));

    public static ShaperKind Add(string name, int number, Func<ShaperSpec, IShaper?> create)
    {
        if (!ValidName().IsMatch(name))
        {
            throw new BadInputException(
                $"A shaper's name is 1 to 32 lower-case letters, digits and hyphens, a letter first, not '{name}'."
            );
        }

        if (number is < 1 or > MaxUserNumber)
        {
            throw new BadInputException($"A shaper's number is 1 to {MaxUserNumber}, not {number}.");
        }

        lock (Gate)
        {
            if (name == NoShaper || factories.Any(factory => KnownNames.Same(factory.Name, name)))
            {
                throw new BadInputException($"The shaper name '{name}' is taken.");
            }

            if (Find(UserKind(number)) is ShaperFactory holder)
            {
                throw new BadInputException($"Shaper number {number} is taken, by '{holder.Name}'.");
            }

            factories = [.. factories, new UserFactory(UserKind(number), name, create)];
            return UserKind(number);
        }
    }

    [GeneratedRegex(@"^[a-z][a-z0-9-]{0,31}\z")]
    private static partial Regex ValidName();
}
