using System.Runtime.CompilerServices;
using Radio.Phy.Formats;
using Radio.Phy.Imbalance;
using Radio.Phy.Kernels;
using Radio.Phy.Ofdm;

namespace Radio.Phy.Decoding;

/// <summary>The first pass over a data field: transforms each symbol, and gives its pilots to the tracker.</summary>
/// <param name="map">The field's tones.</param>
/// <param name="demodulator">Tuned to each frame beforehand.</param>
/// <param name="tracker">Started on each frame beforehand.</param>
/// <param name="mirror">Of the same tones.</param>
/// <param name="channel">Holds each frame's estimate from the training.</param>
/// <param name="received">Takes a row for each symbol.</param>
internal sealed class SymbolReader(
    ToneMap map,
    SymbolDemodulator demodulator,
    SymbolTracker tracker,
    ToneMirror mirror,
    Iq[] channel,
    Scratch<Iq> received
)
{
    // The slope moves too slowly to be worth predicting for each symbol.
    private const int SymbolsPerSlope = 16;

    private readonly IqKernels kernels = IqKernels.Best;
    private readonly Iq[] slipTurn = new Iq[map.Stride];
    private readonly Iq[] unmirrored = new Iq[map.Tones - map.DataTones];
    private FrameGeometry geometry;
    private Iq image;

    public void Read(
        ReadOnlySpan<Iq> frame,
        in FrameGeometry ofFrame,
        Iq transmitterImage,
        double carrierOffset,
        float noise
    )
    {
        (geometry, image) = (ofFrame, transmitterImage);
        var pilots = ToneWeights.Of(channel.AsSpan(map.DataTones), map.Subcarriers.AsSpan(map.DataTones), 1, noise);
        tracker.BeginRound(pilots);
        for (int first = 0; first < geometry.Symbols; first += SymbolsPerSlope)
        {
            int end = Math.Min(first + SymbolsPerSlope, geometry.Symbols);
            ReadSymbols(frame, first, end, pilots.Centre, carrierOffset);
        }

        tracker.EndRound();
    }

    private void ReadSymbols(ReadOnlySpan<Iq> frame, int first, int end, float centre, double carrierOffset)
    {
        double slope = tracker.SlopeOf((first + end - 1) / 2.0);
        ReadOnlySpan<int> subcarriers = map.Subcarriers.AsSpan(map.DataTones);
        Span<Iq> matched = stackalloc Iq[subcarriers.Length];
        for (int pilot = 0; pilot < matched.Length; pilot++)
        {
            matched[pilot] = channel[map.DataTones + pilot].Conjugate * Angles.Rotation(-slope * subcarriers[pilot]);
        }

        // The window follows the drifting symbols in whole samples, and each row is turned back as if it had not moved.
        int drift = Math.Clamp((int)Math.Round(-slope * map.FftSize / Math.Tau), -map.FftSize, map.FftSize);
        int slip = Math.Min(drift, frame.Length - map.FftSize - tracker.TimeOf(end - 1));
        if (slip != 0)
        {
            map.FillSlope(-carrierOffset * slip, -Math.Tau * slip / map.FftSize, slipTurn);
        }

        for (int symbol = first; symbol < end; symbol++)
        {
            Span<Iq> tones = Received(symbol);
            demodulator.Read(frame[(tracker.TimeOf(symbol) + slip)..], tones);
            if (slip != 0)
            {
                kernels.Multiply(tones, slipTurn, new Iq(1, 0), tones);
            }
        }

        // A loop of its own, since this would wait for each transform to finish.
        for (int symbol = first; symbol < end; symbol++)
        {
            float[] pattern = map.PilotPattern(symbol);
            Span<Iq> pilots = Received(symbol).Slice(map.DataTones, matched.Length);
            if (image != default)
            {
                pilots = Unmirror(pilots, pattern);
            }

            SumPilots(pilots, pattern, matched, centre, out Iq sum, out Iq moment);
            float polarity = geometry.PilotPolarity(symbol);
            tracker.Measure(symbol, sum * polarity, moment * polarity, slope, firstRound: true);
        }
    }

    // Each pilot was sent with the image of its mirror. This gives them as if matched to their pattern alone.
    private Span<Iq> Unmirror(ReadOnlySpan<Iq> pilots, float[] pattern)
    {
        for (int pilot = 0; pilot < pilots.Length; pilot++)
        {
            unmirrored[pilot] = pilots[pilot] * mirror.Pilot(pattern, pilot, image).Conjugate * pattern[pilot];
        }

        return unmirrored.AsSpan(0, pilots.Length);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void SumPilots(
        ReadOnlySpan<Iq> pilots,
        float[] pattern,
        ReadOnlySpan<Iq> matched,
        float centre,
        out Iq sum,
        out Iq moment
    )
    {
        ReadOnlySpan<int> subcarriers = map.Subcarriers.AsSpan(map.DataTones, pilots.Length);
        (Iq plain, Iq weighted) = (default, default);
        for (int pilot = 0; pilot < pilots.Length; pilot++)
        {
            Iq term = pilots[pilot] * matched[pilot] * pattern[pilot];
            plain += term;
            weighted += term * (subcarriers[pilot] - centre);
        }

        (sum, moment) = (plain, weighted);
    }

    private Span<Iq> Received(int symbol) => received.Items.Slice(symbol * map.Stride, map.Stride);
}
