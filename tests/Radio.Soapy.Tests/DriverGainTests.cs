using Radio.Streaming;
using static Radio.Tests.Support.Streams;

namespace Radio.Soapy.Tests;

/// <summary>Gains on the real modules and on the profiles of the other drivers, checked against the level on the air.</summary>
[Collection(StandIns.Collection)]
public sealed class DriverGainTests
{
    // A burst of half full scale, at the bench's usual gains.
    private const double UsualLevel = -6;

    [SkippableTheory]
    [InlineData("hackrf")]
    [InlineData("bladerf")]
    [InlineData("b210")]
    [InlineData("n210")]
    [InlineData("lime")]
    [InlineData("pluto")]
    public void GainsRiseWithTheRequestAndATransmitterNeverPassesIt(string model)
    {
        using var bench = new Bench();
        RadioSettings settings = bench.Model(model) with { SampleRate = 5e6 };
        SoapyRadio radio = bench.Open(settings);
        foreach (Direction direction in Enum.GetValues<Direction>())
        {
            bool transmit = direction == Direction.Transmit;
            SettingRange range = radio.GainRange(direction)!.Value;
            double before = double.NegativeInfinity;
            for (double asked = range.Minimum; asked <= range.Maximum; asked += 0.2)
            {
                radio.Retune(transmit ? settings with { TxGain = asked } : settings with { RxGain = asked });
                double taken = (transmit ? radio.Actual.TxGain : radio.Actual.RxGain)!.Value;
                Assert.InRange(taken, Math.Max(before, asked - 2.5), asked + (transmit ? 0.002 : 0.51));
                before = taken;
            }
        }
    }

    [SkippableFact]
    public void TheHackRfModuleReadsBackAGainThatTheRadioDoesNotHave()
    {
        using var bench = new Bench();
        SoapyChannel bare = bench.Bare(bench.Model("hackrf"), Direction.Receive);
        bare.Gain = 33;
        SoapyStream stream = bench.Keep(bare.SetupStream(native: true));
        stream.Activate();
        bench
            .Open(bench.Model("hackrf"))
            .OpenTransmitter()
            .Write(Tone(200_000, 0.01, 0.5f), endOfBurst: true, CancellationToken.None);

        var block = new Iq[1000];
        Eventually.True(
            () => stream.Read(block, Moment, out _, out _) == block.Length && block[0].Magnitude > 0.1,
            "the burst",
            0
        );
        Assert.Equal(33, bare.Gain);
        Assert.Equal(UsualLevel + 26 - 30, Decibels.FromPower(block.Average(sample => sample.Power)), 0.2);
    }

    [SkippableTheory]
    [InlineData("33", "10", "LNA=16,AMP=0,VGA=16", "VGA=10,AMP=0")]
    [InlineData("lna=13,VGA=3,AMP=14", "10", "LNA=8,AMP=14,VGA=2", "VGA=10,AMP=0")]
    [InlineData("24", "AMP=14", "LNA=16,AMP=0,VGA=8", "VGA=0,AMP=14")]
    public void AHackRfHasTheGainsThatAreRecordedInEveryTurn(
        string receive,
        string transmit,
        string rxStages,
        string txStages
    )
    {
        using var bench = new Bench();
        SoapyRadio[] radios =
        [
            .. Enumerable
                .Range(0, 2)
                .Select(_ =>
                    bench.Open(
                        bench
                            .Model("hackrf")
                            .WithRxGain(RadioGain.Parse(receive, "rx"))
                            .WithTxGain(RadioGain.Parse(transmit, "tx"))
                    )
                ),
        ];
        RadioSettings actual = radios[0].Actual;
        Assert.Equal((rxStages, txStages), (actual.RxGainStages, actual.TxGainStages));

        ISampleSource[] receivers = [.. radios.Select(radio => radio.OpenReceiver())];
        SoapyTransmitter[] transmitters = [.. radios.Select(radio => radio.OpenTransmitter())];
        for (int turn = 0; turn < 3; turn++)
        {
            ISampleSource receiver = receivers[1 - turn % 2];
            receiver.Take(100);
            double expected = UsualLevel + actual.RxGain!.Value - 30 + actual.TxGain!.Value - 10;
            Assert.Equal(expected, Bench.LevelHeard(transmitters[turn % 2], receiver), 0.2);
        }
    }

    [SkippableFact]
    public void TheBladeRfModuleStaysMutedAfterItsLowestListedGain()
    {
        using var bench = new Bench();
        ISampleSource receiver = bench.Open(bench.Model("b210", "loss=-20")).OpenReceiver();
        SoapyChannel bare = bench.Bare(bench.Model("bladerf"), Direction.Transmit);
        bare.Gain = bare.GainRange.Minimum;
        SoapyStream stream = bench.Keep(bare.SetupStream(native: false));
        bare.Gain = 10;
        stream.Write(Tone(4000, 0, 0.1f), StreamMarks.EndBurst, 0, Eventually.Patience);

        // It reads back 10 dB, and sends at -23.75 into a path with 44 dB less loss than usual.
        Assert.Equal(10, bare.Gain);
        Assert.Equal(-20 + 44 - 33.75, Decibels.FromPower(Bench.Hear(receiver, 1000, 0.2f)[^1].Power), 0.2);
    }

    [SkippableFact]
    public void ABladeRfThatStartsAtOurDefaultGainFollowsItUpwards()
    {
        using var bench = new Bench();
        RadioSettings settings = bench.Model("bladerf") with { TxGain = null };
        SoapyRadio radio = bench.Open(settings);
        Assert.Equal((-23, "dsa=-89"), (radio.Actual.TxGain, radio.Actual.TxGainStages));
        Assert.Equal(new SettingRange(-23, 66, 1), radio.GainRange(Direction.Transmit));
        SoapyTransmitter transmitter = radio.OpenTransmitter();

        radio.Retune(settings with { TxGain = 10 });
        Assert.Equal(UsualLevel, Bench.LevelHeard(transmitter, radio.OpenReceiver()), 0.1);
    }

    [SkippableTheory]
    [InlineData("bladerf", "full=38", "DSA=-60", 27, 6)]
    [InlineData("lime", "LNA=18,TIA=9,PGA=0", "PAD=6,IAMP=0", 27, 6)]
    [InlineData("b210", "PGA=27", "PGA=6.1", 27, 6)]
    public void StagesThatAreSetBeforeTheStreamsReachTheAir(
        string model,
        string receive,
        string transmit,
        double rxGain,
        double txGain
    )
    {
        using var bench = new Bench();
        SoapyRadio radio = bench.Open(
            bench.Model(model).WithRxGain(new(null, receive)).WithTxGain(new(null, transmit))
        );
        Assert.Equal((rxGain, txGain), (radio.Actual.RxGain, radio.Actual.TxGain));
        Assert.Equal(UsualLevel - 7, Bench.LevelHeard(radio.OpenTransmitter(), radio.OpenReceiver()), 0.1);
    }

    [SkippableTheory]
    [InlineData("IF=8", "no receive gain stage 'IF'. It offers: LNA, AMP, VGA.")]
    [InlineData("VGA=2,LNA=48", "receive gain LNA of 48 dB is outside this radio's range of 0 to 40 dB")]
    public void AStageThatTheRadioLacksIsRefusedAndChangesNothing(string stages, string reason)
    {
        using var bench = new Bench();
        RadioSettings settings = bench.Model("hackrf");
        SoapyRadio radio = bench.Open(settings);
        RadioSettings before = radio.Actual;
        RadioSettings refused = settings with { RxGain = 60, RxGainStages = stages };
        Assert.Contains(reason, Assert.Throws<BadInputException>(() => radio.Retune(refused)).Message);
        radio.Retune(settings);
        Assert.Equal(before, radio.Actual);
    }
}
