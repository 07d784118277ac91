using Radio.Phy;
using Radio.Phy.Formats;

namespace Radio.Link;

/// <summary>Decodes made-up frames, so that code is compiled and tables are built before real samples arrive.</summary>
internal static class ReceiverWarmUp
{
    private const int PayloadLength = 300;
    private const int Gap = 400;
    private const float NoiseAmplitude = 0.02f;

    /// <summary>One mode for each kind of frame and code that a receiver with these options may meet.</summary>
    public static IEnumerable<Mode> CommonModes(ReceiverOptions options) =>
        FrameFormats.WarmUpModes(options.Bandwidths()[^1]);

    public static void Run(ReceiverOptions options, IEnumerable<Mode> modes)
    {
        foreach (Mode mode in modes.Distinct())
        {
            Iq[] stream = Stream(mode);

            // The receiver as configured runs its own front end; one at the mode's rate is sure to reach the data field.
            foreach (
                ReceiverOptions variant in new[]
                {
                    options,
                    new() { SampleRate = mode.Bandwidth, MeasureDetail = true },
                }
            )
            {
                var receiver = new Receiver(variant, _ => { });
                receiver.Push(stream);
                receiver.Skip(1);
                receiver.Flush();
            }
        }
    }

    /// <summary>One frame between two gaps, with a little noise.</summary>
    public static Iq[] Stream(Mode mode)
    {
        Iq[] stream =
        [
            .. new Iq[Gap],
            .. new Transmitter().Transmit(mode, Fcs.Append(new byte[PayloadLength])),
            .. new Iq[Gap],
        ];
        new SeededRandom(1).AddGaussian(Iq.AsFloats(stream.AsSpan()), NoiseAmplitude);
        return stream;
    }
}
