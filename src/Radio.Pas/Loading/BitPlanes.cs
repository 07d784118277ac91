namespace Radio.Pas.Loading;

/// <summary>
/// Where each label bit of each subcarrier lies in the sequence of <see cref="LoadSize"/>. Such a plane is contiguous:
/// that bit of I and of Q, symbol by symbol.
/// </summary>
internal sealed class BitPlanes
{
    private const int MostBits = PointMetrics.MaxBitsPerDimension;

    // Subcarriers are taken this far apart, so that neighbouring code bits do not fade together. It divides no layout's
    // count. Sorting the planes by reliability instead gains nothing.
    private const int ToneStride = 11;

    private readonly int[] starts;

    public BitPlanes(Load load, LoadSize size)
    {
        (Load, Size) = (load, size);
        ReadOnlySpan<ToneClass> tones = load.Tones;
        starts = new int[tones.Length * MostBits];
        int position = 0;
        foreach (bool shaped in (ReadOnlySpan<bool>)[true, false])
        {
            for (int turn = 0; turn < tones.Length; turn++)
            {
                int tone = turn * ToneStride % tones.Length;
                for (int bit = 0; bit < tones[tone].LabelBits; bit++)
                {
                    if (shaped == (bit >= 1 && bit <= tones[tone].ShapedBits))
                    {
                        starts[tone * MostBits + bit] = position;
                        position += Length(tone);
                    }
                }
            }
        }
    }

    public Load Load { get; }

    public LoadSize Size { get; }

    public int Length(int tone) => Size.Symbols * Load.Tones[tone].Dimensions;

    public Span<T> Of<T>(Span<T> sequence, int tone, int bit) =>
        sequence.Slice(starts[tone * MostBits + bit], Length(tone));
}
