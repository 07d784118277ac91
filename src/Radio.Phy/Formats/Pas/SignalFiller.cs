using Radio.Phy.Ofdm;
using Radio.Phy.Waveform;

namespace Radio.Phy.Formats;

/// <summary>
/// Gives pas frames with short signal fields the airtime and energy of those with long ones, by repeating their first
/// block after their end. The frame itself is unchanged and L-SIG does not cover the filler, so any receiver ignores it.
/// </summary>
/// <param name="Blocks">The length of signal field to make up to; the default adds nothing.</param>
internal readonly record struct SignalFiller(int Blocks)
{
    public static SignalFiller For(IEnumerable<Mode> modes) =>
        new(modes.Max(mode => mode.Format is PasFormat ? PasSignal.BlockCount(mode) : 0));

    /// <summary>At the mode's own rate.</summary>
    public int Samples(Mode mode) => Symbols(mode) * SymbolLength(mode);

    /// <summary>Writes after the first <paramref name="frameLength"/> samples, and returns the new length.</summary>
    public int Append(Mode mode, Span<Iq> samples, int frameLength)
    {
        int length = SymbolLength(mode);
        int signalStart = Timing.LegacyPreamble * mode.Layout.Tones.WidthFactor;
        for (int symbol = 0; symbol < Symbols(mode); symbol++)
        {
            int source = signalStart + symbol % PasSignal.SymbolsPerBlock * length;
            samples.Slice(source, length).CopyTo(samples[(frameLength + symbol * length)..]);
        }

        return frameLength + Samples(mode);
    }

    public void AddSegments(Mode mode, List<CyclicSegment> segments)
    {
        for (int symbol = 0; symbol < Symbols(mode); symbol++)
        {
            segments.Add(new(SymbolLength(mode), Timing.FftSize * mode.Layout.Tones.WidthFactor));
        }
    }

    private static int SymbolLength(Mode mode) => Timing.Symbol * mode.Layout.Tones.WidthFactor;

    private int Symbols(Mode mode) =>
        mode.Format is PasFormat ? Math.Max(0, Blocks - PasSignal.BlockCount(mode)) * PasSignal.SymbolsPerBlock : 0;
}
