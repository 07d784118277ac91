namespace Radio.Pas.Loading;

/// <summary>The class of each data subcarrier, in ascending frequency. Immutable.</summary>
internal sealed class Load
{
    // The power of empty subcarriers goes to the others, but never more than doubles theirs.
    private const double LargestBoost = 2;

    private readonly ToneClass[] tones;
    private readonly ToneGroup[] groups;

    public Load(ToneClass[] tones)
    {
        this.tones = tones;
        var found = new List<ToneGroup>();
        foreach (ToneClass kind in tones)
        {
            int index = 0;
            while (index < found.Count && found[index].Class != kind)
            {
                index++;
            }

            if (index == found.Count)
            {
                found.Add(new(kind, 0));
            }

            found[index] = new(kind, found[index].Tones + 1);
        }

        groups = [.. found];
        Gain = (float)Math.Sqrt(Boost(tones.Length, tones.Count(kind => kind.Bits > 0)));
    }

    public ReadOnlySpan<ToneClass> Tones => tones;

    /// <summary>Each class once, in the order of its lowest subcarrier.</summary>
    public ReadOnlySpan<ToneGroup> Groups => groups;

    /// <summary>What the points of unit power are multiplied by.</summary>
    public float Gain { get; }

    /// <summary>The power of each subcarrier in use.</summary>
    public static double Boost(int tones, int used) => Math.Min(LargestBoost, (double)tones / Math.Max(used, 1));
}
