using Radio.Phy.Headers;
using Radio.Phy.Ofdm;

namespace Radio.Phy.Formats;

/// <summary>With one stream, the tones and training of 802.11ac at 20 and 40 MHz are those of 802.11n.</summary>
internal static class VhtLayouts
{
    public static Layout Vht20 { get; } = new HtLayout("vht20", HtLayout.Ht20.Tones);

    public static Layout Vht40 { get; } = new HtLayout("vht40", HtLayout.Ht40.Tones);

    public static Layout Vht80 { get; } = new HtLayout("vht80", WidestTones());

    /// <summary>In the order of their codes in VHT-SIG-A.</summary>
    public static Layout[] All { get; } = [Vht20, Vht40, Vht80];

    // 802.11-2016, 21.3.8.3.5 and 21.3.10.10.
    private static ToneMap WidestTones()
    {
        string quarter = CommonPreamble.LongTrainingSigns.Replace('0', '+');
        string half = quarter + "---++-+-++-" + quarter;
        var pilots = new Pilots([-103, -75, -39, -11, 11, 39, 75, 103], [1, 1, 1, -1, -1, 1, 1, 1], Rotate: true);
        return new(fftSize: 256, CommonPreamble.Bands(4), half + "+-+-000+--+" + half, pilots);
    }
}
