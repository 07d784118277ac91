using Radio.Phy.Headers;
using Radio.Phy.Ofdm;

namespace Radio.Phy.Formats;

/// <summary>
/// The fields before the HE-LTF (802.11ax-2021, 27.3.11). L-SIG and its repeat carry training on four more tones, so that
/// HE-SIG-A can use all 52 of 802.11n.
/// </summary>
internal static class HePreamble
{
    /// <summary>After L-SIG: its repeat, and HE-SIG-A.</summary>
    public const int SignalSymbols = 1 + HeSignal.Symbols;

    // On every 16th tone from -112 to 112, times 1 + j.
    private const string ShortTrainingSigns = "---+++-0++-++-+";

    private static readonly ToneMap SignalTones = HtLayout.Ht20.Tones;
    private static readonly Iq[] ShortTraining = CreateShortTraining();

    /// <summary>
    /// Its length is 2 under a multiple of 3 in frames for one user and in trigger-based ones, and 1 under in the rest.
    /// </summary>
    public static LegacySignal Covering(int symbols) => new(0, LegacySignal.Covering(symbols).Length - 2);

    public static void Write(PreambleWriter writer, LegacySignal legacy, in HeSignal signal, Span<Iq> frame)
    {
        // The legacy training keeps the level of each tone that it has in the symbols with four more.
        writer.WriteLegacyFields(legacy, frame);
        float level = MathF.Sqrt((float)CommonPreamble.Tones(1).Tones / SignalTones.Tones);
        foreach (ref Iq sample in frame[..Timing.LegacySignalStart])
        {
            sample *= level;
        }

        WriteLegacySignalTwice(writer, legacy, frame);
        Span<byte> bits = stackalloc byte[HeSignal.Bits];
        Span<Iq> points = stackalloc Iq[2 * HeSignal.Bits];
        signal.Write(bits);
        SignalCodec.Encode(bits, SignalCodec.InPhase, points, SignalTones.Points);
        WriteSymbol(writer, points[..SignalTones.Points], 2, frame);
        WriteSymbol(writer, points[SignalTones.Points..], 3, frame);
        ShortTraining.CopyTo(frame[(Timing.LegacyPreamble + SignalSymbols * Timing.Symbol)..]);
    }

    private static void WriteLegacySignalTwice(PreambleWriter writer, LegacySignal legacy, Span<Iq> frame)
    {
        Span<byte> bits = stackalloc byte[SignalBits.PerSymbol];
        Span<Iq> points = stackalloc Iq[SignalTones.Points];
        legacy.Write(bits);
        SignalCodec.Encode(bits, SignalCodec.InPhase, points[EdgeTones.EachSide..^EdgeTones.EachSide]);
        for (int edge = 0; edge < EdgeTones.Places.Length; edge++)
        {
            points[EdgeTones.Places[edge]] = new Iq(EdgeTones.Training[edge], 0);
        }

        WriteSymbol(writer, points, 0, frame);
        WriteSymbol(writer, points, 1, frame);
    }

    private static void WriteSymbol(PreambleWriter writer, ReadOnlySpan<Iq> points, int symbol, Span<Iq> frame) =>
        writer.WriteSymbol(SignalTones, points, ToneMap.PilotPolarity(symbol), symbol, frame);

    private static Iq[] CreateShortTraining()
    {
        int middle = ShortTrainingSigns.Length / 2;
        float level = MathF.Sqrt(0.5f / (ShortTrainingSigns.Length - 1));
        var samples = new Iq[Timing.Symbol];
        foreach ((int index, char sign) in ShortTrainingSigns.Index().Where(tone => tone.Item != '0'))
        {
            Iq value = new Iq(level, level) * (sign == '+' ? 1 : -1);
            for (int n = 0; n < samples.Length; n++)
            {
                samples[n] += value * Iq.Rotation(Math.Tau * (index - middle) * n / Timing.ShortTrainingPeriod);
            }
        }

        return samples;
    }
}
