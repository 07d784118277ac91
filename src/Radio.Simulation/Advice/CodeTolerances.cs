// Written by `Radio.Benchmarks calibrate`. Run that again after a change to a decoder, a demapper or the forecast.
using Radio.Coding;

namespace Radio.Simulation.Advice;

/// <summary>The coefficients of <see cref="FrameForecast"/> for each code. Length 0 is the convolutional one.</summary>
internal static class CodeTolerances
{
    public static ReadOnlySpan<double> Of(int codeLength, CodeRate rate) =>
        (codeLength, rate) switch
        {
            (0, CodeRate.Half) => [2.20, 11.13, -0.82, 2.03, -0.33, -0.76, 0.82, 0.61, 2.73, 0.57],
            (0, CodeRate.TwoThirds) => [2.61, 7.44, -0.94, 1.24, -0.04, -0.75, 1.39, 0.89, 0.82, 0.20],
            (0, CodeRate.ThreeQuarters) => [2.77, 5.96, -0.71, 0.83, -0.18, 0.42, 0.73, -0.62, 1.31, 0.24],
            (0, CodeRate.FiveSixths) => [3.41, 5.03, -0.62, 0.63, -0.03, -0.72, 1.43, 0.54, 0.74, 0.14],
            (648, CodeRate.Half) => [11.63, 22.43, 0.35, 0.30, -3.42, 17.79, -5.31, -11.84, 2.46, 0.26],
            (648, CodeRate.TwoThirds) => [15.83, 17.43, 0.01, 0.44, -0.06, -2.07, 2.83, 2.18, -0.70, 0.47],
            (648, CodeRate.ThreeQuarters) => [17.33, 14.87, -0.24, 0.60, -0.16, -2.36, 2.84, 2.37, -0.33, 0.54],
            (648, CodeRate.FiveSixths) => [17.17, 11.51, -0.25, 0.24, -0.12, -1.43, 1.27, 1.66, -0.16, 0.31],
            (1296, CodeRate.Half) => [19.44, 32.87, -0.13, 0.68, -0.02, -5.08, 9.77, 10.83, -5.18, -1.08],
            (1296, CodeRate.TwoThirds) => [22.85, 23.82, -0.16, 0.61, 0.04, -2.69, 3.05, 2.34, -0.66, 0.09],
            (1296, CodeRate.ThreeQuarters) => [23.44, 19.51, 0.01, 0.44, -0.21, -0.62, 1.40, 1.04, 0.44, 0.02],
            (1296, CodeRate.FiveSixths) => [23.09, 14.88, -0.36, 0.14, -0.02, -1.12, 0.54, 1.23, 0.87, 0.12],
            (1944, CodeRate.Half) => [20.72, 35.30, 0.28, 0.45, -3.56, 18.58, -6.88, -12.24, 2.45, -0.44],
            (1944, CodeRate.TwoThirds) => [30.42, 30.11, -0.12, 0.75, -0.62, 2.33, -0.95, -2.61, 2.07, -0.15],
            (1944, CodeRate.ThreeQuarters) => [29.06, 23.49, -0.25, 0.84, 0.79, -3.04, 1.67, 2.11, 0.34, -0.07],
            (1944, CodeRate.FiveSixths) => [27.82, 17.57, -0.41, 0.23, 0.32, -0.44, -0.55, 0.42, 1.51, 0.05],
            _ => throw new ArgumentOutOfRangeException(nameof(codeLength)),
        };
}
