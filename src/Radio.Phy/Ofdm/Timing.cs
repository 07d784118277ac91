namespace Radio.Phy.Ofdm;

/// <summary>
/// Durations of the preamble that all formats share, in samples of a 20 MHz channel (802.11-2016, Tables 17-5 and
/// 19-6). A wider channel has <see cref="ToneMap.WidthFactor"/> times as many. A data field has its own FFT size and
/// guard.
/// </summary>
internal static class Timing
{
    public const double SampleRate = 20e6;
    public const int FftSize = 64;
    public const int Guard = 16;
    public const int ShortGuard = 8;
    public const int Symbol = FftSize + Guard;
    public const int ShortTrainingPeriod = 16;
    public const int ShortTraining = 160;

    /// <summary>Where the first of the two long training symbols starts, after its double guard.</summary>
    public const int LongTrainingStart = ShortTraining + 2 * Guard;

    public const int LegacySignalStart = LongTrainingStart + 2 * FftSize;
    public const int LegacyPreamble = LegacySignalStart + Symbol;

    /// <summary>The longest airtime that L-SIG can announce: 4095 bytes at 6 Mbit/s.</summary>
    public const int MaxSymbolsAfterLegacySignal = 1366;
}
