using Radio.Adaptation;
using Radio.Adaptation.Turns;
using Radio.Phy;

namespace Radio.Link;

/// <summary>Lets two stations talk in memory, so that code is compiled and tables are built before a peer waits on them.</summary>
internal static class AutoWarmUp
{
    private const int Turns = 8;
    private const int PacketLength = 4000;
    private const int Margin = 400;

    // A strong echo makes loading worth while.
    private const int EchoDelay = 2;
    private const float EchoGain = 0.9f;
    private const float NoiseAmplitude = 0.07f;

    /// <summary>The peer may use another arm, so the second station has the one that needs every table.</summary>
    public static void Run(AutoMode mode)
    {
        double rate = mode.Robust!.Bandwidth;
        var settings = new StationSettings(mode, rate, rate, new());
        Station[] stations =
        [
            new(1, settings, new()),
            new(2, settings with { Mode = mode with { Arm = AdaptiveArm.ShapedLoaded } }, new()),
        ];
        var options = new ReceiverOptions
        {
            SampleRate = rate,
            Bandwidth = rate,
            MeasureDetail = true,
            Maps = settings.Maps,
        };
        double now = 0;
        var receiver = new Receiver(options, frame => Array.ForEach(stations, station => station.Hear(frame, now)));
        var transmitter = new Transmitter();
        var noise = new SeededRandom(1);
        for (int turn = 0; turn < Turns; turn++, now += 0.01)
        {
            Station sender = stations[turn % 2];
            sender.Offer(new byte[PacketLength]);
            while (sender.Next(now) is OutgoingFrame frame)
            {
                receiver.Push(WithEcho(transmitter.Transmit(frame.Mode, frame.Psdu), ref noise));
                receiver.Flush();
            }
        }
    }

    private static Iq[] WithEcho(Iq[] frame, ref SeededRandom noise)
    {
        Iq[] stream = [.. new Iq[Margin], .. frame, .. new Iq[Margin]];
        for (int n = 0; n < frame.Length; n++)
        {
            stream[Margin + EchoDelay + n] += frame[n] * EchoGain;
        }

        noise.AddGaussian(Iq.AsFloats(stream.AsSpan()), NoiseAmplitude);
        return stream;
    }
}
