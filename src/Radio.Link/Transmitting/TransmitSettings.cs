using System.Globalization;
using Radio.Phy;

namespace Radio.Link;

/// <param name="Mode">For packets that name none.</param>
/// <param name="SampleRate">The rate at which the sink's samples are clocked out.</param>
/// <param name="BackOffDb">Mean frame power below full scale.</param>
/// <param name="Gap">Zeros after each frame, which also push its tail through a peer's filters.</param>
internal sealed record TransmitSettings(Mode Mode, double SampleRate, double BackOffDb, int Gap)
{
    /// <summary>Refuses a mode whose frames would come out at no standard width at this sample rate.</summary>
    public void Check(Mode mode)
    {
        // 802.11p is the 20 MHz waveform at a half or a quarter of the clock.
        double[] rates = mode.Layout == Layout.Ht40 ? [40e6] : [20e6, 10e6, 5e6];
        if (!rates.Any(rate => Math.Abs(SampleRate / rate - 1) < 1e-4))
        {
            throw new BadInputException(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"the mode {mode} is sent at {mode.Bandwidth / 1e6} MS/s, but the sample rate is {SampleRate / 1e6} MS/s."
                )
            );
        }
    }
}
