using Radio.Phy;
using Radio.Simulation;

namespace Radio.Benchmarks;

/// <summary>One mode's frames through a given frequency response, to the radio's decoders and an ideal receiver.</summary>
internal sealed class FadedLink(Mode mode, int payload)
{
    private readonly RadioFrame frame = new(mode, payload, exact: false);
    private readonly IdealReceiver receiver = new(NoiseSource.Ziggurat);
    private readonly Scratch<Iq> space = new();

    /// <summary>The frame's number decides its data and its noise, whatever the SNR.</summary>
    public bool Delivers(ReadOnlySpan<Iq> response, double snrDb, long number)
    {
        var random = new SeededRandom(1, number);
        Span<Iq> points = space.Take(frame.Points);
        frame.Send(ref random, points);
        return receiver.Delivers(frame, points, response, (float)Decibels.ToPower(snrDb), ref random);
    }
}
