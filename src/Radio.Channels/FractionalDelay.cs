using MathNet.Numerics;

namespace Radio.Channels;

internal static class FractionalDelay
{
    /// <summary>
    /// A Kaiser-windowed sinc of twice <paramref name="halfLength"/> taps that peaks at halfLength - 1 +
    /// <paramref name="fraction"/>.
    /// </summary>
    public static float[] Pulse(double fraction, int halfLength, double beta)
    {
        var pulse = new float[2 * halfLength];
        double peak = SpecialFunctions.BesselI0(beta);
        for (int i = 0; i < pulse.Length; i++)
        {
            double time = i - (halfLength - 1 + fraction);
            double edge = time / halfLength;
            pulse[i] = (float)(
                Trig.Sinc(time) * SpecialFunctions.BesselI0(beta * Math.Sqrt(Math.Max(0, 1 - edge * edge))) / peak
            );
        }

        return pulse;
    }
}
