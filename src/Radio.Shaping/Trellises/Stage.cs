namespace Radio.Shaping.Trellises;

/// <summary>
/// Some amplitudes of a <see cref="FullTrellis"/>, and the columns that they lead to. Places and sizes are in limbs.
/// </summary>
/// <param name="Start">The position of the first amplitude.</param>
/// <param name="End">The position after the last.</param>
/// <param name="Used">The size of a count.</param>
/// <param name="Width">The distance between counts, whose spare limbs are zero.</param>
/// <param name="Stride">The size of a column.</param>
/// <param name="Origin">Where the first column has budget 0.</param>
internal readonly record struct Stage(int Start, int End, int Used, int Width, int Stride, int Origin)
{
    public Stage Part(int start, int end) =>
        this with
        {
            Start = start,
            End = end,
            Origin = Origin + (start - Start) * Stride,
        };
}
