using Microsoft.Extensions.Hosting.Systemd;
using Radio.Host.Cli;
using Radio.Host.Dashboard;
using Radio.Host.Http;
using Radio.Link;
using Radio.Streaming;
using Serilog;
using Serilog.Extensions.Logging;
using ILogger = Microsoft.Extensions.Logging.ILogger;

namespace Radio.Host.Daemon;

/// <summary>Puts the daemon together, runs it until it is told to stop or its input ends, and takes it apart.</summary>
internal static class DaemonHost
{
    public static async Task RunAsync(DaemonSettings settings, Terminal terminal, CancellationToken stop)
    {
        using Serilog.Core.Logger serilog = DaemonLog.Create(settings);
        ILogger logger = new SerilogLoggerFactory(serilog).CreateLogger("radio");

        // The port comes first and nothing is logged before all is open, so a failed start is one line and has keyed no radio.
        using HttpListenSocket? socket = settings.Http is null ? null : new(settings.Http);
        var monitor = new SignalMonitor { SampleRate = settings.Link.Receiver.SampleRate };

        // Opening a pipe waits for its other end, and a signal must still end the daemon.
        using Transceiver link = await Task.Run(() => Open(settings, socket is null ? null : monitor, logger), stop)
            .WaitAsync(stop);
        var log = new WarningLog(logger, "daemon");
        using IHost host = Build(socket, services =>
            services
                .AddSerilog(serilog)
                .AddSingleton(settings)
                .AddSingleton(logger)
                .AddSingleton(log)
                .AddSingleton(monitor)
                .AddSingleton(link)
                .AddSingleton<ISystemdNotifier, SystemdNotifier>()
                .AddSingleton<IHostLifetime, NotifyingLifetime>()
                .AddSingleton<RunArchive>()
                .AddSingleton<ExperimentService>()
                .AddSingleton<HealthWatch>()
                .AddSingleton<StatusReporter>()
                .AddHostedService(provider => provider.GetRequiredService<HealthWatch>())
                .AddHostedService<LinkService>()
                .Configure<HostOptions>(options =>
                    (options.ServicesStopConcurrently, options.ShutdownTimeout) = (true, LinkService.FlushTime)
                )
        );
        await host.StartAsync(CancellationToken.None);

        StatusReporter status = host.Services.GetRequiredService<StatusReporter>();
        foreach (string warning in settings.Warnings.Concat(socket?.Warnings ?? []))
        {
            log.WarnAlways(warning);
        }

        log.Inform($"Ready: {status.Description}.{(socket is null ? "" : $" Dashboard at {socket.Url}")}");
        terminal.WriteJson(new { Event = "ready", Http = socket?.Url });

        await Task.WhenAny(link.Completion, Task.Delay(Timeout.Infinite, stop));
        if (link.Completion.IsCompletedSuccessfully)
        {
            // The input has ended by itself, so the readers get all the time they need.
            link.Close(stop);
        }

        await host.StopAsync(CancellationToken.None);
        DaemonStatus last = status.Read();
        log.Inform($"Stopped: {last.Summary()}.");
        terminal.WriteJson(new { Event = "stopped", Status = last });
        await (link.Completion.IsFaulted ? link.Completion : Task.CompletedTask);
    }

    private static Transceiver Open(DaemonSettings settings, IReceiveMonitor? monitor, ILogger logger)
    {
        if (settings.Demo is not DemoSettings demo)
        {
            return new(settings.Link, standIns: null, monitor, logger);
        }

        Transceiver? link = null;
        TransmitSettings first = settings.Link.Transmitter;
        var loop = new ChannelLoop(demo.Channel, first.SamplingOf(first.Mode), -first.BackOffDb, demo.SnrDb);
        return link = new(
            settings.Link,
            new(loop, loop, new DemoTraffic(() => (link?.Transmitter ?? first).Mode)),
            monitor,
            logger
        );
    }

    // The empty builders read no configuration of their own, so ASPNETCORE_URLS cannot open a port behind the settings' back.
    private static IHost Build(HttpListenSocket? socket, Action<IServiceCollection> addServices)
    {
        if (socket is not null)
        {
            return HttpServer.Build(socket, addServices);
        }

        HostApplicationBuilder builder = Microsoft.Extensions.Hosting.Host.CreateEmptyApplicationBuilder(new());
        addServices(builder.Services);
        return builder.Build();
    }
}
