using System.Reflection;

namespace Radio.Experiments;

/// <summary>Runs a plan to the end in one of the three roles, and writes its results.</summary>
internal static class ExperimentRunner
{
    private static readonly string RadioVersion = typeof(ExperimentRunner)
        .Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
        .InformationalVersion;

    /// <summary>Blocks until done. Whatever ends it early, the finished points are in the folder and the run can be resumed.</summary>
    public static ExperimentResult Run(ExperimentPlan plan, ExperimentOptions options, CancellationToken cancel)
    {
        plan = WithChannel(plan, options).Validate();
        ExperimentRole role = ExperimentLink.RoleOf(plan, options);
        CheckFolder(plan, options, role);
        ArmRecord[] arms = ArmCalibration.Measure(plan, cancel);
        using RunLog log = Measure(plan, options, role, arms, cancel);
        if (role != ExperimentRole.Transmit && log.Result.Ideal is null)
        {
            log.Report("ideal receiver");
            log.Add(new() { Ideal = IdealReceiver.Measure(log.Result.Plan, arms, cancel) });
        }

        ExperimentReport.WriteOwnFiles(log.Result);
        return log.Result;
    }

    /// <summary>With no transport and no channel named, a plan runs on the default built-in channel.</summary>
    public static ExperimentPlan WithChannel(ExperimentPlan plan, ExperimentOptions options) =>
        plan.Channel is null && ExperimentLink.IsLoopback(plan, options)
            ? plan with
            {
                Channel = ExperimentPlan.DefaultChannel,
            }
            : plan;

    private static void CheckFolder(ExperimentPlan plan, ExperimentOptions options, ExperimentRole role)
    {
        if (options.Folder is not string folder)
        {
            return;
        }

        if (options.Resume)
        {
            ExperimentResult stored = ExperimentResult.Load(folder);
            if (stored.GivenPlan.Fingerprint != plan.Fingerprint || stored.Role != role)
            {
                throw new BadInputException(
                    $"'{folder}' holds a run with other modes, payload, frames, seed, sweep, channel or role. Resume it without those flags."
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

    // The transports open before the folder is made, so that a port in use leaves nothing behind, and close before the slow arithmetic.
    private static RunLog Measure(
        ExperimentPlan plan,
        ExperimentOptions options,
        ExperimentRole role,
        ArmRecord[] arms,
        CancellationToken cancel
    )
    {
        using ExperimentLink link = ExperimentLink.Open(plan, options, role);
        string folder = options.Folder is null
            ? OutputFiles.NewFolder("results", "experiment")
            : OutputFiles.MakeFolder(options.Folder);
        link.StartRecording();
        RunLog log = options.Resume
            ? RunLog.Resume(folder, options.Progress)
            : RunLog.Create(folder, new(role, plan.ToJson(), arms), options.Progress);
        try
        {
            log.Add(
                new()
                {
                    Session = new(DateTimeOffset.UtcNow, RadioVersion)
                    {
                        IqIn = plan.IqIn,
                        IqOut = plan.IqOut,
                        Device = link.Device,
                    },
                }
            );
            if (log.Result.Levels.Count == 0 && (plan.SweepLevels is not null || role != ExperimentRole.Both))
            {
                log.Add(ResultLine.Of(plan.SweepLevels is null ? plan.WithWideSweep() : plan));
            }

            // The stored plan knows the sweep; the one given may have a new timeout or address.
            plan = log.Result.Settle(plan);
            if (role == ExperimentRole.Transmit)
            {
                TransmitRole.Run(plan, link, log, cancel);
            }
            else if (role == ExperimentRole.Receive && !log.Result.IsComplete)
            {
                ReceiveRole.Run(plan, link, log, options, cancel);
            }
            else if (!log.Result.IsComplete)
            {
                BothRoles.Run(plan, link, log, options, cancel);
            }

            link.Recording?.Flush(cancel);
            return log;
        }
        catch
        {
            log.Dispose();
            throw;
        }
    }
}
