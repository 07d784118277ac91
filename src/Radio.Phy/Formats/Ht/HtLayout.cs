using Radio.Phy.Estimation;
using Radio.Phy.Headers;
using Radio.Phy.Ofdm;
using Radio.Phy.Waveform;

namespace Radio.Phy.Formats;

/// <summary>Tones behind one HT-LTF or VHT-LTF (802.11-2016, 19.3.9.4.6 and 19.3.11.10).</summary>
internal sealed class HtLayout : Layout
{
    private readonly Iq[] training;

    public HtLayout(string name, ToneMap tones)
        : base(name, tones)
    {
        training = new Iq[Timing.Symbol * tones.WidthFactor];
        new SymbolModulator(tones).WriteRow(tones.LongTraining, training);
    }

    public static HtLayout Ht20 { get; } = new("ht20", NarrowTones());

    public static HtLayout Ht40 { get; } = new("ht40", WideTones());

    public override CyclicSegment Training(Mode mode) => new(Timing.Symbol, Timing.FftSize);

    public override void WriteTraining(Mode mode, Span<Iq> samples) => training.CopyTo(samples);

    public override IChannelEstimator CreateEstimator(ToneMap map, ChannelSmoother smoother) =>
        new HtEstimator(map, smoother);

    private static ToneMap NarrowTones()
    {
        var pilots = new Pilots([-21, -7, 7, 21], [1, 1, 1, -1], Rotate: true);
        return new(fftSize: 64, CommonPreamble.Bands(1), "++" + CommonPreamble.LongTrainingSigns + "--", pilots);
    }

    private static ToneMap WideTones()
    {
        string half = CommonPreamble.LongTrainingSigns.Replace('0', '+');
        var pilots = new Pilots([-53, -25, -11, 11, 25, 53], [1, 1, 1, -1, -1, 1], Rotate: true);
        return new(fftSize: 128, CommonPreamble.Bands(2), half + "---+000-++-" + half, pilots);
    }
}
