using System.Globalization;
using Microsoft.Extensions.Hosting.Systemd;
using Radio.Link;
using Radio.Streaming;

namespace Radio.Host.Daemon;

/// <summary>
/// Looks at the link twice a second: says when it is overloaded, lists its problems, and answers systemd's watchdog
/// unless it is stuck.
/// </summary>
internal sealed class HealthWatch(Transceiver link, DaemonSettings settings, ISystemdNotifier systemd, WarningLog log)
    : BackgroundService
{
    // Ten seconds, the interval at which warnings repeat.
    private const int RecentTicks = 20;
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(500);
    private static readonly ServiceState Alive = new("WATCHDOG=1");

    private long droppedSamples;
    private long? progress;
    private int overloadedTicks;
    private int stuckTicks;

    /// <summary>One line for each thing that is wrong now, or was in the last ten seconds.</summary>
    public IReadOnlyList<string> Problems =>
        [
            .. new[]
            {
                IsStuck ? "The receiver is stuck: samples are waiting and none has been processed for 10 s." : null,
                overloadedTicks > 0 ? "The receiver is overloaded and is dropping samples." : null,
                link.Radio is { Device.Counters.Connected: false } ? "The radio is disconnected." : null,
                link.Outputs.Recorder?.Failure,
            }.OfType<string>(),
        ];

    private bool IsStuck => stuckTicks >= RecentTicks;

    /// <summary>One look.</summary>
    public void Tick()
    {
        long dropped = link.Received.DroppedSamples.Value;
        overloadedTicks = dropped > droppedSamples ? RecentTicks : Math.Max(overloadedTicks - 1, 0);
        if (dropped > droppedSamples)
        {
            log.Warn(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"overload: the receiver fell behind and has dropped {dropped} samples in "
                        + $"{link.Received.DroppedBlocks.Value} whole blocks. "
                        + $"'radio bench' shows which modes this PC sustains."
                )
            );
        }

        // Told to wait, the receiver may rightly stand still for as long as its reader does.
        long? now = settings.Link.DropWhenFull ? link.ProgressOfBacklog : null;
        stuckTicks = now is not null && now == progress ? stuckTicks + 1 : 0;
        (droppedSamples, progress) = (dropped, now);
        if (!IsStuck)
        {
            systemd.Notify(Alive);
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Interval);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            Tick();
        }
    }
}
