namespace Radio.Experiments;

/// <summary>One station's gain as a search sees it. A station without a radio, or with a given gain, does not move.</summary>
internal sealed class GainKnob(IStation station, bool searched, CancellationToken cancel)
{
    // Less than any radio's step.
    private const double LeastMoveDb = 0.1;

    private double ceilingDb = double.PositiveInfinity;

    public bool IsCapped => station.Record.GainDb >= ceilingDb;

    /// <summary>Turns the gain as far as its range allows, and returns how far the radio says it went.</summary>
    public double Turn(double byDb)
    {
        if (!searched || station.Record is not { GainDb: double before, MinGainDb: double min, MaxGainDb: double max })
        {
            return 0;
        }

        double wanted = Math.Clamp(Math.Min(Math.Round(before + byDb), ceilingDb), min, max);
        if (Math.Abs(wanted - before) >= LeastMoveDb)
        {
            station.SetGain(new(wanted), cancel);
        }

        double moved = (station.Record.GainDb ?? before) - before;
        return Math.Abs(moved) < LeastMoveDb ? 0 : moved;
    }

    /// <summary>Turns the gain down for good, and says whether it moved.</summary>
    public bool Cap(double byDb)
    {
        bool moved = Turn(-byDb) != 0;
        ceilingDb = searched ? station.Record.GainDb ?? ceilingDb : ceilingDb;
        return moved;
    }

    public override string ToString() => station.Record.GainDb is double gain ? $"{gain:0.##} dB" : "not ours to set";
}
