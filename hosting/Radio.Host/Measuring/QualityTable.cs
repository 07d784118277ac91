using Radio.Phy.Measuring;

namespace Radio.Host.Measuring;

/// <summary>One mode's figures in words, for the terminal and the page alike.</summary>
internal static class QualityTable
{
    public static string[] Headers => ["Figure", "Measured", "Limit"];

    public static IEnumerable<string[]> Rows(ModeQuality quality) =>
        [
            ["Frames", $"{quality.Frames} measured, {quality.Undecoded} with a bad FCS", ""],
            ["EVM", Db(quality.EvmDb), $"{quality.EvmLimitDb:0} dB or less"],
            ["EVM by training and pilots", Db(quality.TrainingEvmDb), ""],
            ["Margin to the mask", Db(quality.MaskMarginDb), "0 dB or more"],
            ["Margin to the flatness limits", Db(quality.FlatnessMarginDb), "0 dB or more"],
            ["Carrier leakage", Db(quality.LeakageDb), $"{quality.LeakageLimitDb:0} dB or less"],
            ["IQ imbalance, both ends", Imbalance(quality.IqGainDb, quality.IqPhaseDeg), ""],
            ["IQ imbalance, transmitter", Imbalance(quality.TxIqGainDb, quality.TxIqPhaseDeg), ""],
            ["IQ imbalance, receiver", Imbalance(quality.RxIqGainDb, quality.RxIqPhaseDeg), ""],
            ["Image", Db(quality.ImageDb), ""],
            ["Phase noise", $"{quality.PhaseNoiseDeg:0.00} degrees RMS", ""],
            ["Carrier offset", $"{quality.CfoHz:0;-0;0} Hz", ""],
            ["Sampling offset", $"{quality.SfoPpm:0.0;-0.0;0.0} ppm", ""],
            ["Peak over mean, 1 sample in 1000", Db(quality.PaprDb), ""],
            ["Level", $"{Db(quality.LevelDb)}FS", ""],
        ];

    private static string Db(double? value) => value is null ? "not measured" : $"{value:0.0;-0.0;0.0} dB";

    private static string Imbalance(double? gainDb, double? degrees) =>
        gainDb is null ? "cannot be told apart" : $"{gainDb:0.00;-0.00;0.00} dB, {degrees:0.00;-0.00;0.00} degrees";
}
