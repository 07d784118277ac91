using Radio.Phy.Waveform;

namespace Radio.Phy.Search;

/// <summary>The latest input samples, free of steady tones, for the tuners of all channels to read.</summary>
internal sealed class InputStream
{
    public const int LargestBlock = 4096;

    // How far a channel may reach back, in samples of a 20 MHz channel.
    private const int Lookback = ChannelSearch.HistoryLength + 512;

    private readonly int kept;
    private readonly SampleHistory history;
    private readonly ToneCanceller tones;
    private readonly DcTracker? dc;
    private readonly Scratch<Iq> shifted = new();

    /// <param name="oversampling">The sample rate over the width of the narrowest channel.</param>
    /// <param name="offCentre">Whether any channel will call <see cref="ReadShifted"/>.</param>
    public InputStream(double oversampling, bool offCentre)
    {
        kept = Math.Max(LargestBlock, ToneCanceller.LongestRevision) + (int)(Lookback * oversampling);
        history = new SampleHistory(kept, largestAppend: kept);
        tones = new ToneCanceller(history, oversampling);
        dc = offCentre ? new(kept) : null;
    }

    public long End => history.End;

    public long Oldest => history.End - kept;

    /// <summary>Takes as many of the samples as it can before the channels must catch up, and returns how many.</summary>
    public int Append(ReadOnlySpan<Iq> samples)
    {
        int taken = tones.Append(samples[..Math.Min(samples.Length, LargestBlock)]);
        dc?.Follow(history);
        return taken;
    }

    /// <inheritdoc cref="ToneCanceller.Revise"/>
    public long? ReviseTones() => tones.Revise();

    /// <summary>Ends the stream with up to <see cref="LargestBlock"/> zeros, which hold neither tones nor DC.</summary>
    public void AppendSilence(ReadOnlySpan<Iq> zeros) => history.Append(zeros);

    public ReadOnlySpan<Iq> Read(long first, int count) => history.From(first)[..count];

    /// <summary>The samples without DC and moved in frequency, valid until the next call.</summary>
    public ReadOnlySpan<Iq> ReadShifted(long first, int count, Mixer mixer)
    {
        Span<Iq> result = shifted.Take(count);
        for (int done = 0, length; done < count; done += length)
        {
            long position = first + done;
            length = Math.Min(count - done, DcTracker.CellLength - (int)(position & (DcTracker.CellLength - 1)));
            mixer.Shift(Read(position, length), dc!.At(position), position, result[done..]);
        }

        return result;
    }

    /// <summary>Starts a new stream, numbered from 0. After a gap the phase of each tone is unknown.</summary>
    public void Restart()
    {
        history.Restart(0);
        tones.Restart();
        dc?.Restart();
    }
}
