using System.Numerics.Tensors;

namespace Radio.Simulation;

/// <summary>
/// The radio's codecs behind a receiver that knows the timing, the channel and the noise. Simulations and the ideal
/// curves of experiments both use it, and each brings its own frames and channel. Use one a thread.
/// </summary>
internal sealed class IdealReceiver(NoiseSource noise)
{
    // A deeper fade would only overflow the equalised noise.
    private const float SmallestGainPower = 1e-12f;

    private readonly Scratch<float> snrSpace = new();
    private readonly Scratch<float> amplitudeSpace = new();
    private readonly Scratch<Iq> noiseSpace = new();

    /// <summary>Adds the noise that is left after equalising, and decodes.</summary>
    /// <param name="frame">The frame that was just sent.</param>
    /// <param name="points">Its points, symbol by symbol. The noise is added in place.</param>
    /// <param name="response">The channel's gain on each data subcarrier.</param>
    /// <param name="snr">Unit power over the noise power on a subcarrier, not in dB.</param>
    /// <param name="random">Draws the noise.</param>
    public bool Delivers(
        ISimulatedFrame frame,
        Span<Iq> points,
        ReadOnlySpan<Iq> response,
        float snr,
        ref SeededRandom random
    )
    {
        // Dividing by a known gain leaves the point as it was sent, in circular noise of a larger variance.
        Span<float> snrs = snrSpace.Take(response.Length);
        Span<float> amplitudes = amplitudeSpace.Take(2 * response.Length);
        for (int tone = 0; tone < response.Length; tone++)
        {
            snrs[tone] = snr * Math.Max(response[tone].Power, SmallestGainPower);
            amplitudes[2 * tone] = amplitudes[2 * tone + 1] = noise.Amplitude(snrs[tone]);
        }

        Span<Iq> draws = noiseSpace.Take(points.Length);
        draws.Clear();
        noise.Add(draws, ref random);
        for (int start = 0; start < points.Length; start += response.Length)
        {
            Span<float> symbol = Iq.AsFloats(points.Slice(start, response.Length));
            TensorPrimitives.MultiplyAdd(Iq.AsFloats(draws.Slice(start, response.Length)), amplitudes, symbol, symbol);
        }

        return frame.Receive(points, snrs);
    }
}
