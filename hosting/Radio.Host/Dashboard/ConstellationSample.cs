using Radio.Pas.Loading;
using Radio.Phy;
using Radio.Shaping;

namespace Radio.Host.Dashboard;

/// <summary>
/// How a mode's points are drawn. An adaptive frame may mix constellations, so it shows the subcarriers of its commonest
/// one, and frames that share that one share a picture, whatever their rates.
/// </summary>
/// <param name="Name">The same for all modes of one picture.</param>
/// <param name="Bits">Coded bits a point.</param>
/// <param name="ToIntegers">What takes each subcarrier's points to odd integers, or 0 to leave it out. It repeats.</param>
/// <param name="Pmf">Of the amplitudes; empty if they are uniform.</param>
internal sealed record ConstellationSample(string Name, int Bits, float[] ToIntegers, IReadOnlyList<double> Pmf)
{
    public static ConstellationSample Of(Mode mode) =>
        mode.Spec.Load is not null
            ? Of(mode.Load)
            : new(
                mode.ToString(),
                mode.BitsPerSubcarrier,
                [1 / DataFieldCodec.PointScale(mode.Carrier)],
                mode.Scheme.Shaper is ShaperSpec shaper ? ShaperCache.Get(shaper).Pmf : []
            );

    private static ConstellationSample Of(Load load)
    {
        ToneClass[] tones = load.Tones.ToArray();
        ToneClass[] shown =
        [
            .. tones
                .GroupBy(tone => (tone.Bits, tone.ShapedBits > 0))
                .MaxBy(kind => kind.Count(tone => tone.Bits > 0))!,
        ];
        ToneClass first = shown[0];
        string name = ModeSpec.ModulationOf(first.Bits);
        float[] toIntegers = [.. tones.Select(tone => shown.Contains(tone) ? 1 / (tone.Scale * load.Gain) : 0)];
        double[] pmf =
            first.ShapedBits == 0 ? [] : [.. first.Pmf.Select((_, level) => shown.Average(tone => tone.Pmf[level]))];
        return new($"adaptive, subcarriers with {name}", first.Bits, toIntegers, pmf);
    }
}
