namespace Radio.Files;

/// <summary>An array seen as samples. Its longer side is time, and the other counts channels, or I and Q.</summary>
/// <param name="Samples">The longer side.</param>
/// <param name="Lanes">The shorter side.</param>
/// <param name="Interleaved">The lanes take turns in the file, rather than follow each other whole.</param>
internal readonly record struct ArrayShape(long Samples, long Lanes, bool Interleaved)
{
    // Far more than a disk holds, and few enough that no count of bytes overflows.
    private const double MostNumbers = 1e17;

    public int Stride => Interleaved ? (int)Lanes : 1;

    /// <summary>Null if more than two sides are longer than 1, or if a side is impossible.</summary>
    /// <param name="sides">First the side whose index changes fastest in the file.</param>
    public static ArrayShape? Of(IEnumerable<long> sides) =>
        sides.Where(side => side != 1).ToArray() switch
        {
            [] => new(1, 1, Interleaved: true),
            [>= 0 and < (long)MostNumbers and long only] => new(only, 1, Interleaved: true),
            [>= 0 and long fast, >= 0 and long slow] when (double)fast * slow < MostNumbers => new(
                Math.Max(fast, slow),
                Math.Min(fast, slow),
                Interleaved: fast <= slow
            ),
            _ => null,
        };

    /// <summary>The numbers before the first of a lane.</summary>
    public long First(int lane) => Interleaved ? lane : lane * Samples;
}
