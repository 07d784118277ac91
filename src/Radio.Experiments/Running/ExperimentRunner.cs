using System.Reflection;
using Radio.Results;
using Radio.Streaming;

namespace Radio.Experiments;

/// <summary>Runs a plan to the end, alone, in one role, or with a peer, and writes its results.</summary>
internal sealed class ExperimentRunner(ExperimentOptions options, ExperimentRole role, CancellationToken cancel)
{
    private static readonly string RadioVersion = typeof(ExperimentRunner)
        .Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
        .InformationalVersion;

    /// <summary>With a peer, this side's result covers both roles.</summary>
    private ExperimentRole StoredRole => options.Peer is null ? role : ExperimentRole.Both;

    /// <summary>Blocks until done. Whatever ends it early, the finished points are in the folder and the run can be resumed.</summary>
    public static ExperimentResult Run(ExperimentPlan plan, ExperimentOptions options, CancellationToken cancel)
    {
        plan = WithChannel(plan, options).Validate();
        ExperimentRole role = Roles.Choose(plan, options.AbilitiesFor(plan), options.Role, options.Peer is not null);
        if (plan is { Amplify: true, Channel: null })
        {
            throw new BadInputException(
                "amplify drives the built-in channel's amplifier, so it cannot be used with a radio or an outside channel."
            );
        }

        if (role == ExperimentRole.Transmit && options.Record is not null)
        {
            throw new BadInputException("--record keeps received samples, so it belongs on the receiving side.");
        }

        return new ExperimentRunner(options, role, cancel).Run(plan);
    }

    /// <summary>With no transport and no channel named, a plan runs on the default built-in channel.</summary>
    public static ExperimentPlan WithChannel(ExperimentPlan plan, ExperimentOptions options) =>
        plan.Channel is null && ExperimentLink.IsLoopback(plan, options)
            ? plan with
            {
                Channel = ExperimentPlan.DefaultChannel,
            }
            : plan;

    private ExperimentResult Run(ExperimentPlan plan)
    {
        CheckFolder(plan);
        if (options.FrameLog is string frameLog)
        {
            FrameLog.Check(frameLog, plan, StoredRole, options.Resume);
        }

        ArmRecord[] arms = ArmCalibration.Measure(plan, cancel);
        using RunLog log = Measure(plan, arms);
        if (StoredRole != ExperimentRole.Transmit && log.Result.Ideal is null)
        {
            log.Report("ideal receiver");
            log.Add(IdealSweep.Measure(log.Result, cancel));
        }

        ExperimentReport.WriteOwnFiles(log.Result);
        return log.Result;
    }

    private void CheckFolder(ExperimentPlan plan)
    {
        if (options.Folder is not string folder)
        {
            return;
        }

        if (options.Resume)
        {
            ExperimentResult stored = ExperimentResult.Load(folder);
            if (stored.GivenPlan.Fingerprint != plan.Fingerprint || stored.Role != StoredRole)
            {
                throw new BadInputException(
                    $"'{folder}' holds a run with other modes, payload, frames, seed, sweep, channel or role. "
                        + "Resume it without those flags."
                );
            }

            // With a peer, a frequency that was not given is the one that the peer had.
            double? frequency = plan.Radio.Frequency
                ?? (options.Peer is null ? null : stored.GivenPlan.Radio.Frequency);
            ResumeCheck.SamePlan(
                stored.GivenPlan,
                plan with
                {
                    Radio = plan.Radio with { Frequency = frequency },
                },
                folder
            );
            if (options.Peer is null && stored.Stations.FirstOrDefault(station => station.Peer is not null) is { } peer)
            {
                throw new BadInputException(
                    $"'{folder}' holds a run with the peer {peer.Peer}. Give --peer to resume it."
                );
            }
        }
        else if (new FileInfo(ExperimentResult.PathIn(folder)) is { Exists: true, Length: > 0 })
        {
            throw new BadInputException(
                $"'{folder}' already holds a run, and results are never overwritten. Add --resume, or choose another folder."
            );
        }
        else
        {
            OutputFiles.RefuseExisting(folder, ExperimentReport.OwnFiles);
        }
    }

    // The link opens before the folder is made, so that a port in use leaves nothing behind, and closes before the
    // slow arithmetic.
    private RunLog Measure(ExperimentPlan plan, ArmRecord[] arms)
    {
        using var link = new RunLink(plan, options, role, cancel);
        plan = link.Plan;
        string folder = OutputFiles.GivenOrNewFolder(options.Folder, "experiment");

        link.Own.StartRecording(options);

        RunLog log = options.Resume
            ? RunLog.Resume(folder, options.Progress)
            : RunLog.Create(folder, new(StoredRole, plan.ToJson(), arms), options.Progress);
        try
        {
            if (log.Result.Levels.Count == 0 && (plan.SweepLevels is not null || StoredRole != ExperimentRole.Both))
            {
                log.Add(ResultLine.Of(plan.SweepLevels is null ? plan.WithWideSweep() : plan));
            }

            // The stored plan knows the sweep; the one given may have a new timeout or address.
            plan = log.Result.Settle(plan);
            if (StoredRole == ExperimentRole.Both)
            {
                Conduct(plan, link, log);
            }
            else
            {
                RunAlone(plan, link.Own, log);
            }

            return log;
        }
        catch
        {
            log.Dispose();
            throw;
        }
    }

    private void RunAlone(ExperimentPlan plan, ExperimentLink link, RunLog log)
    {
        LogSession(plan, link, log, new StationRadio(plan, link, role).Record);
        if (role == ExperimentRole.Transmit)
        {
            TransmitRole.Run(plan, link, log, cancel);
        }
        else if (!log.Result.IsComplete)
        {
            ReceiveRole.Run(plan, link, log, options, OpenFrameLog(log), cancel);
        }
    }

    private void Conduct(ExperimentPlan plan, RunLink link, RunLog log)
    {
        using var stations = new StationPair(plan, log.Result.Arms, link, options.Monitor);
        using var conductor = new Conductor(plan, stations, log, cancel) { FrameLog = OpenFrameLog(log) };
        if (link.Peer is not null)
        {
            stations.SetGivenGains(plan, cancel);
            if (plan.SweepLevels is null && stations.HasRadio)
            {
                conductor.FindGains(new WarningLog(options.Logger, "--peer"));
            }
        }

        LogSession(plan, link.Own, log, stations.Records);
        if (!log.Result.IsComplete)
        {
            conductor.Run(link.Own.Lossless);
        }
    }

    private FrameLog? OpenFrameLog(RunLog log) => options.FrameLog is string path ? new(path, log.Result) : null;

    private void WarnOfAPartRecording(ExperimentResult result)
    {
        if (
            result is { Points.Count: > 0, IsComplete: false, Sessions: [.., { } last] }
            && last.Record != options.Record
        )
        {
            string before = last.Record is null ? "were not recorded" : $"are in '{last.Record}'";
            new WarningLog(options.Logger, "--record").WarnAlways(
                $"the earlier points {before}, so no one recording will hold the whole run."
            );
        }
    }

    private void LogSession(ExperimentPlan plan, ExperimentLink link, RunLog log, params StationRecord[] stations)
    {
        ResumeCheck.SameRadios(log.Result, stations);
        WarnOfAPartRecording(log.Result);
        var session = new SessionRecord(DateTimeOffset.UtcNow, RadioVersion)
        {
            IqIn = plan.IqIn,
            IqOut = plan.IqOut,
            Record = options.Record,
            Device = link.Radio?.Device.Actual,
            Stations = stations.Any(station => station is not { Settings: null, Peer: null }) ? stations : null,
        };
        log.Add(new() { Session = session });
    }
}
