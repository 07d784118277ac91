using Radio.Phy.Kernels;

namespace Radio.Phy.Search;

/// <summary>
/// Subtracts steady tones from samples on their way into a history. It predicts each tone, and so delays nothing. When
/// it finds a tone, or finds one gone, it mends the samples that it has already let through. Without a tone it changes
/// none.
/// </summary>
/// <param name="history">Where the samples go.</param>
/// <param name="oversampling">How many times denser than white noise of its power a frame's spectrum can be.</param>
internal sealed class ToneCanceller(SampleHistory history, double oversampling)
{
    public const int MostTones = 8;

    /// <summary>The most samples that <see cref="Revise"/> goes back.</summary>
    public const int LongestRevision = ToneFinder.MostCells * Cell;

    private const int Cell = SteadyTone.CellLength;

    // Surveys come early in a stream, to save its first frames, and then ever more rarely up to this many samples apart.
    private const int FirstSurvey = LongestRevision / 2;
    private const int SurveyInterval = 32768;

    private readonly ToneFinder finder = new(oversampling);
    private readonly List<SteadyTone> tones = [];
    private readonly Iq[] expected = new Iq[Cell];
    private long nextSurvey = FirstSurvey;
    private long interval = FirstSurvey;
    private bool toneLost;

    /// <summary>Appends samples up to the next at which <see cref="Revise"/> has work, and returns how many.</summary>
    public int Append(ReadOnlySpan<Iq> block)
    {
        block = block[..(int)Math.Min(block.Length, nextSurvey - history.End)];
        if (tones.Count == 0)
        {
            history.Append(block);
            return block.Length;
        }

        int taken = 0;
        while (taken < block.Length && !toneLost)
        {
            int place = (int)(history.End % Cell),
                count = Math.Min(block.Length - taken, Cell - place);
            history.Append(block.Slice(taken, count));
            IqKernels.Best.AddScaled(expected.AsSpan(place, count), new Iq(-1, 0), history.Latest(count));
            taken += count;
            if (place + count == Cell)
            {
                Track();
            }
        }

        return taken;
    }

    /// <summary>Drops lost tones and looks for new ones when due. Returns the first sample that this changed, if any.</summary>
    public long? Revise()
    {
        int changed = toneLost ? DropLostTones() : 0;
        if (history.End == nextSurvey)
        {
            changed = Math.Max(changed, Survey());
        }

        if (changed == 0)
        {
            return null;
        }

        // One change makes another likely: a tone that jumped, or a weak one beside a strong one.
        (nextSurvey, interval) = (history.End + LongestRevision, LongestRevision);
        Predict();
        return history.End - changed;
    }

    public void Restart()
    {
        tones.Clear();
        (nextSurvey, interval, toneLost) = (FirstSurvey, FirstSurvey, false);
    }

    private int Survey()
    {
        Span<Iq> window = history.Latest((int)Math.Min(history.End, LongestRevision));
        (nextSurvey, interval) = (nextSurvey + interval, Math.Min(2 * interval, SurveyInterval));
        int known = tones.Count;
        finder.Extract(window, tones, MostTones);
        return tones.Count > known ? window.Length : 0;
    }

    private void Track()
    {
        ReadOnlySpan<Iq> residual = history.Latest(Cell);
        double variance = IqKernels.Best.Energy(residual, finder.Dc) * oversampling / (Cell * Cell);
        foreach (SteadyTone tone in tones)
        {
            tone.Track(residual, finder.Dc, variance);
            toneLost |= tone.IsLost;
        }

        Predict();
    }

    private void Predict()
    {
        Array.Clear(expected);
        foreach (SteadyTone tone in tones)
        {
            tone.AddNextCell(expected);
        }
    }

    private int DropLostTones()
    {
        int changed = 0;
        for (int i = tones.Count - 1; i >= 0; i--)
        {
            if (tones[i].IsLost)
            {
                Span<Iq> cells = history.Latest(tones[i].CellsInDoubt * Cell);
                tones[i].GiveBack(cells);
                changed = Math.Max(changed, cells.Length);
                tones.RemoveAt(i);
            }
        }

        toneLost = false;
        return changed;
    }
}
