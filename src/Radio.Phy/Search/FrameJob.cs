using System.Buffers;
using Radio.Phy.Formats;
using Radio.Phy.Ofdm;
using Radio.Phy.Search;

namespace Radio.Phy;

/// <summary>A frame whose header is read, with a pooled copy of its samples. It may be decoded on any thread.</summary>
internal sealed class FrameJob : IDisposable
{
    // Two clocks 50 ppm apart move the last FFT window by this share of the frame.
    private const double DriftAllowance = 50e-6;

    private readonly int length;
    private Iq[]? samples;
    private int filled;

    public FrameJob(FrameSync sync, long start, Band channel)
    {
        (Sync, Start, ChannelRate, Offset) = (sync, start, channel.Width, channel.Offset);

        // The samples after the last window are not waited for, so a burst with nothing behind it is still delivered.
        int frame = sync.Geometry.DataEnd,
            advance = sync.DataWindowAdvance;
        length = frame - advance + Math.Clamp((int)Math.Round(frame * DriftAllowance), 0, Math.Max(advance, 0));
        samples = ArrayPool<Iq>.Shared.Rent(length);
    }

    /// <summary>The frame's first sample in the receiver's input.</summary>
    public long Sample { get; set; }

    /// <summary>The frame's length in samples of the receiver's input.</summary>
    public int SampleCount { get; set; }

    /// <summary>For a frame that names or announces a map.</summary>
    public MapMemory.Ticket? Maps { get; set; }

    public FrameSync Sync { get; }

    /// <summary>The first sample's number at <see cref="ChannelRate"/>.</summary>
    public long Start { get; }

    /// <summary>The rate of <see cref="Samples"/>, which is the channel's bandwidth.</summary>
    public double ChannelRate { get; }

    /// <summary>The channel's centre above that of the input, in hertz.</summary>
    public double Offset { get; }

    public long End => Start + length;

    public bool IsComplete => filled == length;

    public Span<Iq> Samples => samples.AsSpan(0, length);

    /// <summary>Copies the samples that have arrived since the last call.</summary>
    public void Collect(SampleHistory history)
    {
        ReadOnlySpan<Iq> fresh = history.From(Start + filled);
        fresh = fresh[..Math.Min(fresh.Length, length - filled)];
        fresh.CopyTo(Samples[filled..]);
        filled += fresh.Length;
        if (IsComplete && Sync.StartIsCovered)
        {
            // All that is still read of the short training is its power, which the long training shares.
            int covered = Timing.ShortTraining * Sync.PreambleMap.WidthFactor;
            Samples.Slice(covered, covered).CopyTo(Samples);
        }
    }

    /// <summary>Forgets the samples from this one on, so that they are collected again.</summary>
    public void Rewind(long position) => filled = (int)Math.Clamp(position - Start, 0, filled);

    public void Dispose()
    {
        if (Interlocked.Exchange(ref samples, null) is Iq[] rented)
        {
            ArrayPool<Iq>.Shared.Return(rented);
            Maps?.Close();
        }
    }
}
