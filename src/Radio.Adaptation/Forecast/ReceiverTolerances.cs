// Written by `Radio.Benchmarks calibrate-link`. Run that again after a change to the receiver or the forecast.
using Radio.Coding;

namespace Radio.Adaptation.Forecast;

/// <summary>The weights of <see cref="DeliveryForecast"/> for each code.</summary>
internal static class ReceiverTolerances
{
    public static ReadOnlySpan<double> Of(int codeLength, CodeRate rate) =>
        (codeLength, rate) switch
        {
            (648, CodeRate.Half) => [-4.92, 17.39, 1.47, 0.35, -4.32, 6.03, 0.12],
            (648, CodeRate.TwoThirds) => [-2.51, 9.22, 1.18, 0.40, -2.08, 3.71, -0.06],
            (648, CodeRate.ThreeQuarters) => [-2.28, 7.35, 1.08, 0.58, -1.76, 4.55, -0.14],
            (648, CodeRate.FiveSixths) => [-1.68, 3.48, 1.29, 0.73, -1.51, 2.72, -0.06],
            (1296, CodeRate.Half) => [-8.48, 26.40, 0.74, 0.39, -3.08, 2.94, -0.19],
            (1296, CodeRate.TwoThirds) => [-5.49, 18.36, 0.36, 0.54, -1.84, 4.94, -0.21],
            (1296, CodeRate.ThreeQuarters) => [-3.56, 10.73, 1.15, 0.45, -0.62, 4.10, -0.24],
            (1296, CodeRate.FiveSixths) => [-2.01, 5.14, 1.57, 0.49, -1.05, 3.18, -0.03],
            (1944, CodeRate.Half) => [-8.65, 25.00, 3.30, -0.52, -2.75, 3.53, -0.21],
            (1944, CodeRate.TwoThirds) => [-4.96, 13.36, 3.02, -0.17, -1.04, 3.79, 0.08],
            (1944, CodeRate.ThreeQuarters) => [-3.04, 9.35, 3.46, -0.15, -1.42, 2.96, -0.10],
            (1944, CodeRate.FiveSixths) => [-1.91, 6.88, 1.10, 0.29, -0.98, 1.60, -0.04],
            _ => throw new ArgumentOutOfRangeException(nameof(codeLength)),
        };
}
