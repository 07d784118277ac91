using System.Numerics;

namespace Radio.Channels;

/// <summary>Given gains of some paths. Each frame meets one of the draws.</summary>
internal sealed record FixedPaths(double[] DelaysNs, Iq[][] Draws)
{
    /// <summary>The width in which the paths are known to be right.</summary>
    public double BandHz { get; init; } = double.PositiveInfinity;

    /// <summary>Moves the first of the rising delays to 0, and divides the gains' power by <paramref name="power"/>.</summary>
    public static FixedPaths Of(double[] delaysNs, IEnumerable<Complex[]> draws, double power)
    {
        double scale = 1 / Math.Sqrt(power);
        return new([.. delaysNs.Select(delay => delay - delaysNs[0])], [.. draws.Select(Scaled)]);

        Iq[] Scaled(Complex[] draw) =>
            [.. draw.Select(gain => new Iq((float)(gain.Real * scale), (float)(gain.Imaginary * scale)))];
    }
}
