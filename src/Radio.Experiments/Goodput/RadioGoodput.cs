using Radio.Phy;
using Radio.Phy.Formats;
using Radio.Simulation.Goodput;
using Radio.Streaming;

namespace Radio.Experiments.Goodput;

/// <summary>Measures goodput over radios or IQ addresses, with the link, the gain search and the peer of an experiment.</summary>
/// <param name="settings">What to measure. Its channel and interval play no part.</param>
/// <param name="options">The folder, the role and the peer.</param>
/// <param name="cancel">Stops the measurement, which keeps its finished stretches.</param>
internal sealed class RadioGoodput(GoodputSettings settings, ExperimentOptions options, CancellationToken cancel)
{
    /// <summary>A burst waits for its report, so a radio sends far fewer frames a second than a simulation.</summary>
    public const int DefaultFrames = 200;

    private readonly GoodputPlan wanted = GoodputPlan.OnRadio(settings);
    private readonly WarningLog warnings = new(options.Logger, "--snr");

    /// <summary>Takes what is going on until the first burst.</summary>
    public Action<string>? Stage { get; init; }

    /// <summary>Called before the first burst, and after each stretch.</summary>
    public Action<GoodputStore>? Stored { get; init; }

    /// <summary>The plan that a link's settings are added to. Its one arm is what the gains and the SNR are found with.</summary>
    public static ExperimentPlan LinkPlan(GoodputSettings settings)
    {
        Mode robust = FrameFormats.MostRobustMode(settings.Layout.Tones.Bandwidth);
        return new() { Arms = [new(robust.ToString(), robust)], Seed = settings.Seed };
    }

    /// <summary>Measures what the folder lacks, and returns that folder.</summary>
    public string Run(ExperimentPlan plan)
    {
        ExperimentRole role = ChooseRole(plan.Validate());
        GoodputResult? earlier = GoodputStore.Find(options.Folder, wanted);
        if (earlier is not null && earlier.Tallies.Count == earlier.TalliesInAll)
        {
            return options.Folder!;
        }

        ArmRecord[] arms = ArmCalibration.Measure(plan, cancel);
        using var link = new RunLink(plan, options, role, cancel);
        link.Peer?.RequireBursts();
        using var stations = new StationPair(link.Plan, arms, link, options.Monitor);
        using var exchange = new Exchange(link.Plan, stations, (stage, _) => Stage?.Invoke(stage), cancel);
        return exchange.WhileLinked(() =>
        {
            RadioSetup setup = earlier?.Radio is RadioRecord radio
                ? Restore(radio.Setup, link, stations, exchange)
                : SetUp(link, stations, exchange);
            using var store = GoodputStore.Open(options.Folder, wanted, setup);
            Measure(store, exchange);
            exchange.Finish();
            return store.Folder;
        });
    }

    private ExperimentRole ChooseRole(ExperimentPlan plan)
    {
        bool hasPeer = options.Peer is not null;
        bool isAlone = !hasPeer && !ExperimentLink.IsLoopback(plan, options);
        ExperimentRole? role =
            hasPeer || isAlone ? Roles.Choose(plan, options.AbilitiesFor(plan), options.Role, hasPeer) : null;
        return role is ExperimentRole chosen && (hasPeer || chosen == ExperimentRole.Both)
            ? chosen
            : throw new BadInputException(
                "On a radio each frame's mode follows the receiver's reports. "
                    + "Give --peer, or --role both with a link that hears itself."
            );
    }

    private RadioSetup SetUp(RunLink link, StationPair stations, Exchange exchange)
    {
        ExperimentPlan plan = link.Plan;
        stations.SetGivenGains(plan, cancel);
        if (link.Peer is not null && stations.HasRadio)
        {
            var rough = new SnrOffset(plan, (level, turns) => exchange.Try(level, turns).Point, exchange.Linked);
            exchange.FindGains(warnings, new(settings.SnrsDb[^1], () => rough.Measure(SnrOffset.RoughLooks)));
        }

        exchange.MakeContact();
        exchange.Begin("measuring the SNR");
        long block = FrameId.FirstProbe;
        var careful = new SnrOffset(plan, (level, turns) => exchange.Measure(new(block += 2, level, turns)), cancel);
        double offset = careful.Measure(SnrOffset.CarefulLooks) ?? throw LevelSearch.NothingDelivered();
        (double lowest, double highest) = (
            ExperimentPlan.LowestLevelDb + offset,
            Math.Round(offset - plan.BackOffDb, 9)
        );
        if (settings.SnrsDb[0] < lowest || settings.SnrsDb[0] > highest)
        {
            throw new RunFailedException(
                $"The link gives SNRs from {lowest:0.0} to {highest:0.0} dB, which do not hold the sweep. "
                    + "Change --snr, --max-tx-gain or the attenuation."
            );
        }

        return new(link.Role, plan.ToJson(), stations.Records, plan.Width, offset, highest);
    }

    // The stored offset holds only for the same radios at the same gains.
    private RadioSetup Restore(RadioSetup setup, RunLink link, StationPair stations, Exchange exchange)
    {
        ExperimentPlan plan = link.Plan;
        if (setup.Role != link.Role)
        {
            throw new BadInputException(
                $"'{options.Folder}' was measured with --role {setup.Role.Name()}. Resume it so."
            );
        }

        ResumeCheck.SamePlan(ExperimentPlan.Parse(setup.Link.GetRawText()), plan, options.Folder!);
        stations.SetGivenGains(plan with { Radio = FoundGains.Apply(plan.Radio, plan, setup.Stations) }, cancel);
        foreach ((StationRecord before, StationRecord now) in setup.Stations.Zip(stations.Records))
        {
            ResumeCheck.SameRadio(before, now, options.Folder!);
        }

        exchange.MakeContact();
        return setup;
    }

    // Run by run, so that a stopped measurement has whole curves and drift reaches every point alike.
    private void Measure(GoodputStore store, Exchange exchange)
    {
        RadioRecord radio = store.Result.Radio!;
        if (radio.Shortfall(settings.SnrsDb) is string shortfall)
        {
            warnings.WarnAlways(shortfall);
        }

        HashSet<(int, int)> done = [.. radio.Stretches.Select(stretch => (stretch.Run, stretch.Point))];
        int points = radio.Setup.Reached(settings.SnrsDb).Count;
        Stored?.Invoke(store);
        for (int run = 0; run < settings.Runs; run++)
        {
            foreach (int point in Enumerable.Range(0, points).Where(point => !done.Contains((run, point))))
            {
                RadioStretch stretch = new StretchRunner(settings, radio.Setup, exchange, point, run).Run();
                exchange.WhileSilent(() => store.Add(stretch));
                Stored?.Invoke(store);
            }
        }
    }
}
