namespace Radio.Shaping.Trellises;

/// <summary>
/// Some amplitudes of a <see cref="FullTrellis"/>, and the columns that they lead to. Places and sizes are in limbs.
/// </summary>
/// <param name="Start">The position of the first amplitude.</param>
/// <param name="End">The position after the last.</param>
/// <param name="Width">The size of a count.</param>
/// <param name="Stride">The size of a column.</param>
/// <param name="Origin">Where the first column has budget 0.</param>
internal readonly record struct Stage(int Start, int End, int Width, int Stride, int Origin);
