using Radio.Experiments;
using Radio.Host.Dashboard;
using Radio.Link;
using Radio.Streaming;

namespace Radio.Host.Daemon;

/// <summary>
/// Runs one experiment at a time: over the daemon's radio or IQ addresses if it has them, and otherwise on the built-in
/// channel.
/// </summary>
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
    private readonly LinkPlans plans = new(link, settings);
    private volatile LiveRun? latest;
    private volatile PeerRun? peer;
    private bool shut;

    public LiveRun? Running => latest is { IsRunning: true } run ? run : null;

    public static BadHttpRequestException NoSession() =>
        new(
            "The session has ended: its heartbeats stopped, or the daemon's owner ended it.",
            StatusCodes.Status410Gone
        );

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

    /// <summary>Takes one role of a run that the PC at <paramref name="caller"/> conducts.</summary>
    public PeerOffer StartPeer(PeerRequest request, string caller)
    {
        lock (gate)
        {
            RefuseIfBusy();
            ExperimentPlan plan = plans.Fit(request);
            Lend(plan, request.Role, (options, giveBack) =>
                peer = new(new(plan, request.Role, options), caller, log, giveBack)
            );
            log.Inform($"Taking the role {request.Role.Name()} for the peer at {caller}.");
            return peer!.Session.Offer;
        }
    }

    public PeerRun Peer(string id) =>
        peer is { IsRunning: true } run && run.Session.Offer.Id == id ? run : throw NoSession();

    public async Task<RunView> StopAsync(string id)
    {
        await (Running is LiveRun run && run.Id == id ? run.Stop() : Task.CompletedTask);
        return Read(id);
    }

    /// <summary>
    /// Changes the link. That would spoil a running experiment and is refused, except that switching transmission off
    /// always works.
    /// </summary>
    public async Task ChangeLinkAsync(LinkChange change)
    {
        await (change.Transmit == false ? StopAll() : Task.CompletedTask);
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
            return StopAll();
        }
    }

    public void Dispose() => latest?.Dispose();

    private Task StopAll() => Task.WhenAll(Running?.Stop() ?? Task.CompletedTask, peer?.Stop() ?? Task.CompletedTask);

    private RunView Begin(ExperimentPlan plan, ExperimentRole? wantedRole, string? folder)
    {
        LinkPlans.RefuseTransports(plan);
        lock (gate)
        {
            RefuseIfBusy();
            ExperimentRole role = wantedRole ?? ExperimentRole.Both;
            if (settings.Demo is null)
            {
                role = Roles.Choose(plan, plans.Abilities, wantedRole, hasPeer: false);
                plan = plans.Fit(plan, keepBackOff: folder is not null);
            }
            else if (role != ExperimentRole.Both)
            {
                throw new BadInputException(
                    "A transmitting or receiving role needs a daemon with a radio or IQ addresses."
                );
            }

            Lend(plan, role, (options, giveBack) =>
            {
                ExperimentRunner.WithChannel(plan, options).Validate();
                options = options with { Folder = folder ?? archive.NewFolder(), Resume = folder is not null };
                latest = new(plan, options, log, giveBack);
            });
            log.Inform($"{latest!.Id} has started.");
            return latest.View(withResults: false);
        }
    }

    /// <summary>Calls <paramref name="start"/> with the link's streams, and with what gives them back.</summary>
    private void Lend(ExperimentPlan plan, ExperimentRole role, Action<ExperimentOptions, Action> start)
    {
        bool outside = settings.Demo is null;
        Loan loan = link.Lend(outside && role != ExperimentRole.Receive, outside && role != ExperimentRole.Transmit);
        try
        {
            monitor.SampleRate = plan.Sampling.SampleRate;
            start(
                new()
                {
                    Sink = loan.Sink,
                    Source = loan.Source,
                    Radio = loan.Radio,
                    Monitor = monitor,
                    Received = link.Received,
                    Sent = link.Sent,
                    Logger = logger,
                },
                GiveBack
            );
        }
        catch
        {
            GiveBack();
            throw;
        }

        void GiveBack()
        {
            monitor.SampleRate = settings.Link.Receiver.SampleRate;
            loan.Dispose();
        }
    }

    private void RefuseIfBusy()
    {
        string? reason = this switch
        {
            { shut: true } => "The daemon is stopping.",
            { Running: LiveRun run } => $"The experiment {run.Id} is running. Stop it first.",
            { peer: { IsRunning: true } run } =>
                $"The daemon is taking part in an experiment of the PC at {run.Caller}.",
            _ => null,
        };
        if (reason is not null)
        {
            throw new BadHttpRequestException(reason, StatusCodes.Status409Conflict);
        }
    }
}
