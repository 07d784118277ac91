using Microsoft.Extensions.Hosting.Systemd;

namespace Radio.Host.Daemon;

/// <summary>
/// Tells systemd, if it is listening, when the daemon is ready and when it stops. Signals are left to the command
/// runner.
/// </summary>
internal sealed class NotifyingLifetime(IHostApplicationLifetime application, ISystemdNotifier systemd) : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken)
    {
        application.ApplicationStarted.Register(() => systemd.Notify(ServiceState.Ready));
        application.ApplicationStopping.Register(() => systemd.Notify(ServiceState.Stopping));
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
