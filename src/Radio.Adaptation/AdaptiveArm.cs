using Radio.Coding;
using Radio.Input;
using Radio.Phy.Formats;

namespace Radio.Adaptation;

/// <summary>The modes that a controller may choose among. Arms differ in nothing else.</summary>
/// <param name="Name">As users type it.</param>
/// <param name="Pairs">Uniform constellations, as coded bits a subcarrier, with their code rates. The slowest is first.</param>
internal sealed record AdaptiveArm(string Name, IReadOnlyList<(int Bits, CodeRate Rate)> Pairs)
{
    /// <summary>MCS 0 to 11 of 802.11ax.</summary>
    public static AdaptiveArm Standard { get; } = new("standard", AggregateFormat.Rates);

    public static AdaptiveArm Uniform { get; } =
        new(
            "uniform",
            [.. from bits in (int[])[1, 2, 4, 6, 8, 10, 12] from rate in Enum.GetValues<CodeRate>() select (bits, rate)]
        );

    public static AdaptiveArm Shaped { get; } = Uniform with { Name = "shaped", Shapes = true };

    public static AdaptiveArm UniformLoaded { get; } =
        Uniform with
        {
            Name = "uniform-loaded",
            Ladder = Ladder.Uniform,
        };

    public static AdaptiveArm ShapedLoaded { get; } = Shaped with { Name = "shaped-loaded", Ladder = Ladder.Shaped };

    public static IReadOnlyList<AdaptiveArm> All { get; } = [Standard, Uniform, Shaped, UniformLoaded, ShapedLoaded];

    /// <summary>Whether it has ESS at every rate, on every constellation that has amplitudes.</summary>
    public bool Shapes { get; init; }

    /// <summary>Null if all subcarriers carry the same.</summary>
    public Ladder? Ladder { get; init; }

    public static AdaptiveArm Parse(string name)
    {
        string known = KnownNames.Resolve(name, All.Select(arm => arm.Name), "arm");
        return All.Single(arm => arm.Name == known);
    }
}
