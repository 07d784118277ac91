using System.Globalization;

namespace Radio.Streaming;

internal static class SampleRates
{
    /// <summary>Whether two rates are further apart than a radio's rounding, which the receiver tracks as a sampling offset.</summary>
    public static bool Differ(double a, double b) => Math.Abs(a / b - 1) > 10e-6;

    public static string Text(double rate) =>
        string.Create(CultureInfo.InvariantCulture, $"{rate / 1e6:0.######} MS/s");
}
