using Radio.Vectors;

namespace Radio.Channels;

/// <summary>
/// Resamples a stream as a receiver would whose clock runs <paramref name="ppm"/> slower than the transmitter's.
/// </summary>
internal sealed class SamplingOffset(double ppm)
{
    /// <summary>Samples by which the output lags.</summary>
    public const int Delay = 24;

    // Timing is rounded to 1/512 of a sample. With the window, the error stays 50 dB down out to 91 % of the band.
    private const int PhaseBits = 9;
    private const double KaiserBeta = 6.5;
    private const int FractionBits = 40;
    private const int History = 2 * Delay - 1;
    private const long OneSample = 1L << FractionBits;
    private const long OnePhase = OneSample >> PhaseBits;

    private static readonly Iq[][] Filters = [.. Enumerable.Range(0, 1 << PhaseBits).Select(BuildFilter)];

    private readonly long slip = (long)Math.Round(ppm * 1e-6 * OneSample);
    private readonly Iq[] window = new Iq[History + BuiltInChannel.BlockLength];

    // When the next output is taken, in fixed-point samples from the start of the next input.
    private long time = OnePhase / 2;

    /// <summary>
    /// Resamples at most <see cref="BuiltInChannel.BlockLength"/> samples and returns how many came out. The spans may
    /// overlap.
    /// </summary>
    public int Process(ReadOnlySpan<Iq> input, Span<Iq> output)
    {
        input.CopyTo(window.AsSpan(History));
        int written = 0;
        for (int at; (at = (int)(time >> FractionBits)) < input.Length; )
        {
            long withinPhase = time & (OnePhase - 1);
            long untilNextPhase =
                slip == 0 ? int.MaxValue : (slip > 0 ? OnePhase - 1 - withinPhase : withinPhase) / Math.Abs(slip) + 1;
            int count = (int)Math.Min(input.Length - at, untilNextPhase);
            ChannelKernels.Convolve(
                window.AsSpan(at),
                Filters[(time & (OneSample - 1)) / OnePhase],
                output.Slice(written, count),
                Simd.Width
            );
            written += count;
            time += count * (OneSample + slip);
        }

        time -= input.Length * OneSample;
        window.AsSpan(input.Length, History).CopyTo(window);
        return written;
    }

    private static Iq[] BuildFilter(int phase) =>
        [
            .. FractionalDelay
                .Pulse(1 - (double)phase / (1 << PhaseBits), Delay, KaiserBeta)
                .Select(tap => new Iq(tap, 0)),
        ];
}
