using Radio.Experiments;
using Radio.Host.Dashboard;
using Radio.Link;
using Radio.Transports;

namespace Radio.Host.Daemon;

/// <summary>Runs one experiment at a time: over the daemon's radio or IQ addresses if it has them, and otherwise on the built-in channel.</summary>
internal sealed class ExperimentService(
    Transceiver link,
    DaemonSettings settings,
    RunArchive archive,
    SignalMonitor monitor,
    ILogger logger,
    WarningLog log
) : IDisposable
{
    private readonly Lock gate = new();
    private volatile LiveRun? latest;
    private bool shut;

    public LiveRun? Running => latest is { IsRunning: true } run ? run : null;

    public IReadOnlyList<RunView> List() =>
        latest is LiveRun run
            ? [run.View(withResults: false), .. archive.List().Where(stored => stored.Id != run.Id)]
            : archive.List();

    public RunView Read(string id) =>
        latest is LiveRun run && run.Id == id ? run.View(withResults: true) : archive.Read(id);

    /// <summary>A null <paramref name="role"/> is as much as the link can do.</summary>
    public RunView Start(ExperimentPlan plan, ExperimentRole? role) => Begin(plan, role, folder: null);

    public RunView Resume(string id)
    {
        ExperimentResult stored = ExperimentResult.Load(archive.FolderOf(id));
        return Begin(stored.GivenPlan, stored.Role, stored.Folder);
    }

    public async Task<RunView> StopAsync(string id)
    {
        await (Running is LiveRun run && run.Id == id ? run.Stop() : Task.CompletedTask);
        return Read(id);
    }

    /// <summary>Changes the link. That would spoil a running experiment and is refused, except that switching transmission off always works.</summary>
    public async Task ChangeLinkAsync(LinkChange change)
    {
        await (change.Transmit == false ? Running?.Stop() ?? Task.CompletedTask : Task.CompletedTask);
        lock (gate)
        {
            RefuseIfBusy();
            link.Change(change);
        }
    }

    /// <summary>Stops the running experiment and refuses any more.</summary>
    public Task Shut()
    {
        lock (gate)
        {
            shut = true;
            return Running?.Stop() ?? Task.CompletedTask;
        }
    }

    public void Dispose() => latest?.Dispose();

    private RunView Begin(ExperimentPlan plan, ExperimentRole? wantedRole, string? folder)
    {
        // Otherwise anyone who may use the API could read and write this machine's files.
        if (plan.NamesTransport)
        {
            throw new BadInputException(
                "A plan run by the daemon may not name iq_in, iq_out or device. It uses the daemon's own link."
            );
        }

        lock (gate)
        {
            RefuseIfBusy();
            bool outside = settings.Demo is null;
            ExperimentRole role = outside ? RoleOnLink(wantedRole) : wantedRole ?? ExperimentRole.Both;
            plan =
                outside ? FitToLink(plan, resuming: folder is not null)
                : role == ExperimentRole.Both ? plan
                : throw new BadInputException(
                    "A transmitting or receiving role needs a daemon with a radio or IQ addresses."
                );
            Loan loan = link.Lend(
                transmit: outside && role != ExperimentRole.Receive,
                receive: outside && role != ExperimentRole.Transmit
            );
            try
            {
                var options = new ExperimentOptions
                {
                    Sink = loan.Sink,
                    Source = loan.Source,
                    Device = link.Radio?.Actual,
                    Monitor = monitor,
                    Logger = logger,
                };
                ExperimentLink.RoleOf(ExperimentRunner.WithChannel(plan, options).Validate(), options);
                options = options with { Folder = folder ?? archive.NewFolder(), Resume = folder is not null };
                monitor.SampleRate = plan.Clock;
                latest = new(plan, options, log, () => GiveBack(loan));
            }
            catch
            {
                GiveBack(loan);
                throw;
            }

            log.Inform($"{latest.Id} has started.");
            return latest.View(withResults: false);
        }
    }

    private void GiveBack(Loan loan)
    {
        monitor.SampleRate = settings.Link.Receiver.SampleRate;
        loan.Dispose();
    }

    private void RefuseIfBusy()
    {
        if (shut || Running is not null)
        {
            throw new BadHttpRequestException(
                shut ? "The daemon is stopping." : $"The experiment {latest!.Id} is running. Stop it first.",
                StatusCodes.Status409Conflict
            );
        }
    }

    private ExperimentRole RoleOnLink(ExperimentRole? wanted)
    {
        ExperimentRole role = wanted ?? (link.CanReceive ? ExperimentRole.Both : ExperimentRole.Transmit);
        role = wanted is null && settings.Link is { IqIn: not null, IqOut: null } ? ExperimentRole.Receive : role;
        string? mistake = role switch
        {
            not ExperimentRole.Receive when !link.CanTransmit =>
                "Transmission is off, or the daemon has nowhere to send samples. Switch it on, or choose the role 'receive'.",
            not ExperimentRole.Transmit when !link.CanReceive =>
                "The daemon has no samples to receive. Choose the role 'transmit'.",
            ExperimentRole.Both when link.Radio is { FullDuplex: false } =>
                "This radio is half duplex and cannot hear itself. Choose the role 'transmit' or 'receive'.",
            _ => null,
        };
        return mistake is null ? role : throw new BadInputException(mistake);
    }

    private ExperimentPlan FitToLink(ExperimentPlan plan, bool resuming)
    {
        TransmitSettings own = link.Transmitter;
        string? mistake = plan switch
        {
            { Channel: not null } when link.Radio is not null =>
                "The built-in channel would send its noise over the air. Leave out channel when the daemon has a radio.",
            { SampleRate: double rate } when SampleRates.Differ(rate, own.SampleRate) =>
                $"The plan asks for {SampleRates.Text(rate)}, but the daemon runs at {SampleRates.Text(own.SampleRate)}.",
            { Radio.Frequency: double frequency } when frequency != link.Outputs.Frequency =>
                "The plan's frequency is not the daemon's. Tune the daemon, or leave it out of the plan.",
            { Radio: not { RxGain: null, TxGain: null } } =>
                "Gains are the daemon's settings. Set them there, and leave them out of the plan.",
            _ => null,
        };
        if (mistake is not null)
        {
            throw new BadInputException(mistake);
        }

        own.Check(plan.Arms[0].Mode);

        // The daemon's back-off is a ceiling that a plan may stay further below.
        return plan with
        {
            SampleRate = own.SampleRate,
            BackOffDb = resuming ? plan.BackOffDb : Math.Max(plan.BackOffDb, Math.Min(own.BackOffDb, 60)),
        };
    }
}
