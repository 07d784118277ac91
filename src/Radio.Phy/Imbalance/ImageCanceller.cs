using Radio.Phy.Ofdm;

namespace Radio.Phy.Imbalance;

/// <summary>Takes a transmitter's image out of equalised points, each of which holds a share of the opposite one.</summary>
internal sealed class ImageCanceller(ToneMap map, ToneMirror mirror)
{
    private readonly Iq[] shares = new Iq[map.Points];
    private readonly float[] scales = new float[map.Points];
    private readonly int[] opposite = [.. Enumerable.Range(0, map.Points).Select(p => mirror.Opposite(p) % map.Points)];

    /// <summary>Corrects whole symbols, and lowers each gain for the noise that the opposite point brings in.</summary>
    public void Cancel(Span<Iq> points, Span<float> gains, Iq image, float noise)
    {
        Prepare(gains, image, noise);
        Span<Iq> mixed = stackalloc Iq[map.Points];
        for (; !points.IsEmpty; points = points[mixed.Length..])
        {
            points[..mixed.Length].CopyTo(mixed);
            for (int point = 0; point < mixed.Length; point++)
            {
                points[point] = (mixed[point] - shares[point] * mixed[opposite[point]].Conjugate) * scales[point];
            }
        }
    }

    private void Prepare(Span<float> gains, Iq image, float noise)
    {
        Span<float> before = stackalloc float[gains.Length];
        gains.CopyTo(before);
        for (int point = 0; point < gains.Length; point++)
        {
            // A faded point is mostly noise, so only the part of it that can be trusted is taken out.
            float other = before[opposite[point]];
            float trust = other / (other + noise);
            Iq coupled = mirror.Reflect(point, new Iq(1, 0)) * image;
            shares[point] = coupled * trust;
            scales[point] = 1 / (1 - trust * coupled.Power);
            float variance = 1 / before[point] + coupled.Power / (other + noise);
            gains[point] = 1 / (variance * scales[point] * scales[point]);
        }
    }
}
