using Radio.Phy.Kernels;
using Radio.Phy.Ofdm;

namespace Radio.Phy.Imbalance;

/// <summary>
/// A mixer out of balance sends x + image conj(x), so each tone also carries the conjugate of the one opposite.
/// </summary>
internal sealed class ToneMirror
{
    private readonly int firstPilot;
    private readonly int[] opposite;
    private readonly Iq[] coupling;

    public ToneMirror(ToneMap map)
    {
        firstPilot = map.DataTones;
        opposite = new int[map.Tones];
        coupling = new Iq[map.Tones];
        for (int tone = 0; tone < map.Tones; tone++)
        {
            int other = Array.IndexOf(map.Subcarriers, -map.Subcarriers[tone]);
            opposite[tone] = other < 0 ? tone : other;
            coupling[tone] = other < 0 ? default : (map.ToneRotation[tone] * map.ToneRotation[other]).Conjugate;
        }
    }

    public int Opposite(int tone) => opposite[tone];

    /// <summary>What an image of 1 adds to a tone, when the opposite one holds <paramref name="value"/>.</summary>
    public Iq Reflect(int tone, Iq value) => coupling[tone] * value.Conjugate;

    /// <summary>What an image of 1 adds to a row.</summary>
    public void Reflect(ReadOnlySpan<Iq> row, Span<Iq> reflected)
    {
        for (int tone = 0; tone < opposite.Length; tone++)
        {
            reflected[tone] = Reflect(tone, row[opposite[tone]]);
        }
    }

    /// <summary>Turns a row into what a transmitter with this image sends for it.</summary>
    public void AddImage(Span<Iq> row, Iq image)
    {
        if (image == default)
        {
            return;
        }

        Span<Iq> reflected = stackalloc Iq[opposite.Length];
        Reflect(row, reflected);
        IqKernels.Best.AddScaled(reflected, image, row);
    }

    /// <summary>What such a transmitter sends on one pilot of a pattern.</summary>
    public Iq Pilot(ReadOnlySpan<float> pattern, int pilot, Iq image)
    {
        int other = opposite[firstPilot + pilot] - firstPilot;
        Iq reflected = other < 0 ? default : Reflect(firstPilot + pilot, new Iq(pattern[other], 0));
        return new Iq(pattern[pilot], 0) + image * reflected;
    }

    /// <summary>Takes the image out of a channel that was measured on the training <paramref name="sent"/>.</summary>
    public void RemoveFromChannel(Span<Iq> channel, ReadOnlySpan<Iq> sent, Iq image)
    {
        for (int tone = 0; image != default && tone < opposite.Length; tone++)
        {
            Iq factor = new Iq(1, 0) + image * Reflect(tone, sent[opposite[tone]]) * sent[tone].Conjugate;
            channel[tone] *= factor.Conjugate * (1 / factor.Power);
        }
    }
}
