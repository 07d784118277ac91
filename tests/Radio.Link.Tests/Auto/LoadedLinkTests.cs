using Radio.Adaptation;
using Radio.Channels;
using Radio.Phy;

namespace Radio.Link.Tests.Auto;

/// <summary>Stations in simulated time, with the real transmitter and receiver and a moving multipath channel.</summary>
public sealed class LoadedLinkTests
{
    private const int Margin = 300;

    private readonly BuiltInChannel channel = new(ChannelSettings.Parse("hiperlan2-c,doppler=1"), 20e6, seed: 1)
    {
        NoisePower = 0.01,
    };
    private readonly Transmitter transmitter = new();
    private readonly List<Iq> recording = [];
    private readonly List<ReceivedFrame> heardByB = [];
    private readonly ModelAir air;

    public LoadedLinkTests() =>
        air = new()
        {
            A = new(1, AdaptiveArm.ShapedLoaded) { PacketLength = 2000 },
            B = new(2, AdaptiveArm.ShapedLoaded),
            Phy = Pass,
        };

    [Fact]
    public async Task TheReceiversRecordingDecodesOnSeveralThreadsLoadedFramesIncluded()
    {
        air.A.Wanted = 150;
        air.Settle();
        Assert.Equal(Enumerable.Range(0, 150), air.B.Received);
        Assert.InRange(heardByB.Count(IsLoaded), 40, int.MaxValue);

        var replayed = new List<ReceivedFrame>();
        using var pipeline = new ReceivePipeline(
            new ArraySource([.. recording]),
            new(),
            replayed.Add,
            new() { Threads = 4 }
        );
        await pipeline.Completion.WaitAsync(Eventually.Patience);
        Assert.Equal(0, pipeline.Counters.MissingMap);
        Assert.Empty(heardByB.Select(Bytes).Except(replayed.Select(Bytes)));
    }

    [Fact]
    public void ARestartedReceiverIsSentAMapAgain()
    {
        air.A.Wanted = 250;
        air.RunFor(0.1);
        Assert.Contains(heardByB, IsLoaded);

        heardByB.Clear();
        air.B = new(3, AdaptiveArm.ShapedLoaded);
        air.Settle();
        Assert.Contains(heardByB, IsLoaded);
        Assert.Equal(Enumerable.Range(air.B.Received[0], 250 - air.B.Received[0]), air.B.Received);
    }

    private static bool IsLoaded(ReceivedFrame frame) => frame.Mode.Spec.Load!.Ladder is not null;

    private static string Bytes(ReceivedFrame frame) => Convert.ToHexString(frame.Psdu.Span);

    private ReceivedFrame? Pass(End to, Transmission sent)
    {
        Iq[] samples =
        [
            .. new Iq[Margin],
            .. transmitter.Transmit(sent.Frame.Mode, sent.Frame.Psdu),
            .. new Iq[Margin],
        ];
        channel.BeginFrame(air.Log.IndexOf(sent), fadingDraw: to == air.B ? 0 : 1, sent.Start);
        channel.Process(samples, samples);

        var heard = new List<ReceivedFrame>();
        var receiver = new Receiver(new() { Maps = to.Maps }, heard.Add);
        receiver.Push(samples);
        receiver.Flush();
        if (to == air.B)
        {
            recording.AddRange(samples);
            heardByB.AddRange(heard);
        }

        return heard.SingleOrDefault();
    }
}
