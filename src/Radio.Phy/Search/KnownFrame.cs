namespace Radio.Phy.Search;

/// <summary>The frame whose header a channel read last.</summary>
internal readonly record struct KnownFrame(long TrainingPosition, long End, int Tolerance)
{
    /// <summary>A second sighting is of the same training, or a poor match to something inside the same frame.</summary>
    public bool Explains(in LongTraining training) =>
        Math.Abs(training.Position - TrainingPosition) < Tolerance
        || (training.Position > TrainingPosition && training.Position < End && training.IsPoor);
}
