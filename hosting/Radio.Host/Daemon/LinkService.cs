using Radio.Link;

namespace Radio.Host.Daemon;

/// <summary>Winds the link down with the host: first the experiment that may be using it, then the transceiver.</summary>
internal sealed class LinkService(Transceiver link, ExperimentService experiments) : IHostedService
{
    /// <summary>The time that peers get to take what is queued. With closing, the daemon is gone within 2 s.</summary>
    public static readonly TimeSpan FlushTime = TimeSpan.FromMilliseconds(1200);

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    // Blocking work stays off the thread pool, which the web server needs for its own stop.
    public Task StopAsync(CancellationToken cancellationToken) => Worker.Start("radio stop", () =>
        {
            experiments.Shut().Join(FlushTime / 2);
            link.Close(cancellationToken);
        });
}
