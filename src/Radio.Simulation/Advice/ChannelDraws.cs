using Radio.Channels;
using Radio.Phy.Ofdm;

namespace Radio.Simulation.Advice;

/// <summary>
/// Frequency responses that stand for a channel. Every mode is judged on the same ones, so that chance favours none.
/// </summary>
internal sealed class ChannelDraws
{
    private const long Stream = 0x_AD;
    private const float SmallestPower = 1e-12f;

    private readonly Iq[] responses;
    private readonly float[] gainsDb;

    /// <param name="fading">Null for white noise alone, which needs one draw.</param>
    /// <param name="map">The layout's tones.</param>
    /// <param name="count">How many to draw.</param>
    /// <param name="onAirSpacingHz">
    /// The subcarrier spacing of a link through the built-in channel, where a single path is flat. Null draws as
    /// <c>radio simulate</c> does, where it fades each subcarrier apart.
    /// </param>
    /// <param name="seed">Decides the draws.</param>
    public ChannelDraws(FadingModel? fading, ToneMap map, int count, double? onAirSpacingHz = null, long seed = 0)
    {
        (Tones, Count) = (map.DataTones, fading is null ? 1 : count);
        responses = new Iq[Count * Tones];
        Array.Fill(responses, new Iq(1, 0));
        ReadOnlySpan<int> subcarriers = map.Subcarriers.AsSpan(0, Tones);
        var paths = new Iq[FadingModel.MaxPaths];
        var random = new SeededRandom(seed, Stream);
        for (int draw = 0; fading is not null && draw < Count; draw++)
        {
            Span<Iq> response = responses.AsSpan(draw * Tones, Tones);
            if (onAirSpacingHz is double spacing)
            {
                fading.DrawPaths(ref random, paths);
                fading.FrequencyResponse(paths, subcarriers, spacing, response);
            }
            else
            {
                fading.DrawFrequencyResponse(ref random, subcarriers, map.SubcarrierSpacingHz, response);
            }
        }

        gainsDb = InDecibels(responses);
    }

    /// <summary>Responses that were measured, each on every data subcarrier.</summary>
    public ChannelDraws(Iq[][] measured)
    {
        (Tones, Count) = (measured[0].Length, measured.Length);
        responses = [.. measured.SelectMany(response => response)];
        gainsDb = InDecibels(responses);
    }

    public int Count { get; }

    public int Tones { get; }

    public IReadOnlyCollection<float> AllGainsDb => gainsDb;

    public ReadOnlySpan<Iq> Response(int draw) => responses.AsSpan(draw * Tones, Tones);

    public ReadOnlySpan<float> GainsDb(int draw) => gainsDb.AsSpan(draw * Tones, Tones);

    private static float[] InDecibels(Iq[] gains) =>
        Array.ConvertAll(gains, gain => 10 * MathF.Log10(Math.Max(gain.Power, SmallestPower)));
}
