namespace Radio.Experiments;

/// <summary>
/// Starts a recording shortly before the first frame heard. A receiver that waits a minute for its transmitter would otherwise
/// fill gigabytes with noise.
/// </summary>
internal sealed class RecordingGate(RunRecording recording)
{
    // Whole pieces are dropped, so that a receiver which works in blocks meets the frames at the same offsets again.
    private const int PieceLength = 1 << 16;

    // Longer than any frame, which has then been recorded from its first sample.
    private const long LeadSamples = 1 << 19;

    private readonly Queue<Piece> held = [];
    private Piece? filling;
    private Iq[]? spare;
    private long position;
    private bool open;

    /// <param name="samples">The next samples.</param>
    /// <param name="lostBefore">Samples lost before them; null if there is no gap, 0 if its size is unknown.</param>
    /// <param name="quietUntil">No frame of the experiment ended before this sample; null once one has been heard.</param>
    public void Write(ReadOnlySpan<Iq> samples, long? lostBefore, long? quietUntil)
    {
        open |= quietUntil is null;
        if (open)
        {
            while (held.TryDequeue(out Piece? piece))
            {
                recording.Write(piece.Samples.AsSpan(0, piece.Count), piece.LostBefore);
            }

            recording.Write(samples, lostBefore);
            return;
        }

        Hold(samples, lostBefore);
        while (held.Count > 1 && held.Peek().Start + PieceLength + LeadSamples < quietUntil)
        {
            spare = held.Dequeue().Samples;
        }
    }

    private void Hold(ReadOnlySpan<Iq> samples, long? lostBefore)
    {
        position += lostBefore ?? 0;
        for (; !samples.IsEmpty; lostBefore = null)
        {
            if (filling is null || filling.Count == PieceLength || lostBefore is not null)
            {
                held.Enqueue(filling = new(spare ?? new Iq[PieceLength], position, lostBefore));
                spare = null;
            }

            int count = Math.Min(samples.Length, PieceLength - filling.Count);
            samples[..count].CopyTo(filling.Samples.AsSpan(filling.Count));
            samples = samples[count..];
            filling.Count += count;
            position += count;
        }
    }

    private sealed record Piece(Iq[] Samples, long Start, long? LostBefore)
    {
        public int Count { get; set; }
    }
}
