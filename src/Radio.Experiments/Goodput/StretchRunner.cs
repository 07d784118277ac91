using System.Diagnostics;
using Radio.Adaptation;
using Radio.Phy;
using Radio.Simulation.Goodput;

namespace Radio.Experiments.Goodput;

/// <summary>One run at one SNR over a real link: a controller for each arm, and a frame of each in every burst.</summary>
internal sealed class StretchRunner(GoodputSettings settings, RadioSetup setup, Exchange exchange, int point, int run)
{
    // Even a link that spoils four bursts in five does this only once in 10^9.
    private const int MostSpoiledInARow = 100;

    private readonly int stretch = run * GoodputSettings.MostPoints + point;
    private readonly DelayedFeedback[] links =
    [
        .. settings.Arms.Select(name => new DelayedFeedback(AdaptiveArm.Parse(name), settings, run)),
    ];
    private readonly List<double> snrsDb = [];
    private readonly Stopwatch clock = new();
    private int bursts;

    public RadioStretch Run()
    {
        RunTally[] tallies = [.. links.Select((_, arm) => new RunTally(arm, point, run))];
        int frames = settings.WarmUpFrames + settings.FramesOf(run);
        clock.Start();
        for (int frame = 0; frame < frames; frame++)
        {
            FrameFate[] fates = SendUntilWhole();
            if (frame >= settings.WarmUpFrames)
            {
                tallies = [.. tallies.Zip(fates, (tally, fate) => tally.With(fate))];
            }
        }

        return new(tallies, bursts, bursts - frames, Math.Round(clock.Elapsed.TotalSeconds, 4))
        {
            SnrDb = snrsDb.Count == 0 ? null : Math.Round(Decibels.FromPower(snrsDb.Average(Decibels.ToPower)), 2),
        };
    }

    private FrameFate[] SendUntilWhole()
    {
        for (int tries = 0; tries < MostSpoiledInARow; tries++)
        {
            if (SendBurst() is FrameFate[] fates)
            {
                return fates;
            }
        }

        throw new RunFailedException(
            $"Samples were lost or late in {MostSpoiledInARow} bursts in a row. Lower --sample-rate or --payload."
        );
    }

    // The controllers never learn of a spoiled burst, so it moves no margin.
    private FrameFate[]? SendBurst()
    {
        double time = clock.Elapsed.TotalSeconds;
        int length = links[0].NextLength;
        Choice[] choices = [.. links.Select(link => link.Choose(time))];
        var order = new BurstOrder(
            BurstOrder.BlockOf(stretch, bursts++),
            Math.Round(settings.SnrsDb[point] - setup.SnrOffsetDb, 9),
            length,
            [.. choices.Select(choice => choice.Mode.ToString())]
        );
        if (exchange.Measure(order, stretch) is not (SentBurst sent, HeardBurst heard))
        {
            return null;
        }

        var fates = new FrameFate[links.Length];
        foreach ((int arm, HeardArm frame) in heard.Arms.Index())
        {
            double airtime = Transmitter.SampleCount(choices[arm].Mode, length) / setup.Width;
            ChannelReport? report = ChannelReport.Read(frame.Report, settings.Layout.Tones.Points);
            fates[arm] = new(frame.Delivered, length, airtime, sent.Powers[arm], report);
            links[arm].Sent(choices[arm], fates[arm]);
        }

        snrsDb.AddRange(heard.Arms.Select(frame => frame.SnrDb).OfType<double>());
        return fates;
    }
}
