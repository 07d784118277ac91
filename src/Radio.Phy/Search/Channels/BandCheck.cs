using Radio.Phy.Formats;
using Radio.Phy.Headers;
using Radio.Phy.Kernels;
using Radio.Phy.Ofdm;

namespace Radio.Phy.Search;

/// <summary>
/// Tells a frame that fills a wide channel from narrower ones in its 20 MHz bands, whose preambles it also reads.
/// </summary>
internal sealed class BandCheck(ToneMap map, Synchroniser synchroniser)
{
    private const int PerBand = SignalCodec.PointsPerSymbol;

    // A channel changes little from one tone to the next. Neighbouring tones correlate at 0.6 or more for any frame
    // that can be decoded, and pass this in 1 of 400 bands of noise or of another frame's data.
    private const float LeastSmoothness = 0.33f;

    // A band this far below the strongest holds at most that one's leakage.
    private const float LeastShare = 0.003f;

    // The later of the first data symbols are compared, since different frames start alike.
    private const int SymbolsAwaited = 10;
    private const int SymbolsCompared = 6;

    // Copies agree at 1 and different frames at 0, give or take 0.15 at the lowest SNR.
    private const float LeastAgreement = 0.45f;

    private readonly Iq[] row = new Iq[map.Stride];

    /// <summary>Whether every band holds the frame's training.</summary>
    public bool FillsEveryBand(FrameSync sync)
    {
        IqKernels kernels = IqKernels.Best;
        (float weakest, float strongest) = (float.MaxValue, 0);
        for (int band = 0; band < map.WidthFactor; band++)
        {
            ReadOnlySpan<Iq> channel = sync.Training.Sum.Slice(band * PerBand, PerBand);
            float smooth = kernels.Dot(channel[1..], channel).Magnitude;
            weakest = Math.Min(weakest, smooth > LeastSmoothness * kernels.Energy(channel, default) ? smooth : 0);
            strongest = Math.Max(strongest, smooth);
        }

        return weakest > LeastShare * strongest;
    }

    /// <summary>The samples of a frame that <see cref="BandsAgree"/> needs.</summary>
    public int Needed(FrameSync sync) => WindowStart(sync, Awaited(sync) - 1) + map.FftSize;

    /// <summary>Whether the bands carry copies of one data field, and not frames that began together.</summary>
    public bool BandsAgree(ReadOnlySpan<Iq> frame, FrameSync sync)
    {
        Span<(float Found, float Expected)> sums = stackalloc (float, float)[map.WidthFactor];
        ReadOnlySpan<Iq> channel = synchroniser.Channel;
        float noise = sync.Training.MeasureNoise();
        for (int symbol = Math.Max(0, Awaited(sync) - SymbolsCompared); symbol < Awaited(sync); symbol++)
        {
            synchroniser.Demodulator.Read(frame[WindowStart(sync, symbol)..], row);
            for (int tone = PerBand; tone < map.DataTones; tone++)
            {
                // If both tones carry one point, each times the other's channel is the same.
                int below = tone - PerBand;
                (Iq a, Iq b) = (row[tone] * channel[below], row[below] * channel[tone]);
                ref (float Found, float Expected) sum = ref sums[tone / PerBand];
                sum.Found += a.I * b.I + a.Q * b.Q;
                sum.Expected += (a.Power + b.Power - noise * (channel[below].Power + channel[tone].Power)) / 2;
            }
        }

        foreach ((float found, float expected) in sums[1..])
        {
            if (!(found > LeastAgreement * expected))
            {
                return false;
            }
        }

        return true;
    }

    private static int Awaited(FrameSync sync) => Math.Min(sync.Geometry.Symbols, SymbolsAwaited);

    private static int WindowStart(FrameSync sync, int symbol)
    {
        FrameGeometry geometry = sync.Geometry;
        return geometry.DataStart + symbol * geometry.SymbolLength + geometry.Guard - sync.DataWindowAdvance;
    }
}
