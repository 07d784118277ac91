using System.Collections.Concurrent;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Logging;
using Radio.Host.Daemon;
using Radio.Link;
using Radio.Phy;
using Radio.Streaming;

namespace Radio.Host.Tests.Daemon;

public sealed class HealthTests
{
    [Fact]
    public void AStuckReceiverIsReportedAsOverloadAndThenLetsTheWatchdogBite()
    {
        DaemonSettings settings = DaemonSettings.From();
        using var jam = new Jam();
        using var loop = new ChannelLoop(new(), new(20e6, 20e6), -12, 30);
        var observer = new Observer();
        using var link = new Transceiver(
            settings.Link with
            {
                Transmit = false,
            },
            new(loop, jam, new DemoTraffic(() => settings.Link.Transmitter.Mode)),
            jam,
            observer
        );
        using var health = new HealthWatch(link, settings, observer, new(observer, "daemon"));
        Eventually.True(() => link.Received.DroppedBlocks.Value > 0, "a dropped block");

        health.Tick();
        Assert.Contains("overloaded", Assert.Single(health.Problems));
        Assert.Contains(observer.Lines, line => line.Contains("whole blocks"));
        for (int tick = 0; tick < 30; tick++)
        {
            health.Tick();
        }

        Assert.Contains("stuck", health.Problems[0]);
        Assert.Equal(20, observer.Notices);

        jam.Clear();
        Eventually.True(() => link.ProgressOfBacklog is null, "the backlog cleared");
        for (int tick = 0; tick < 21; tick++)
        {
            health.Tick();
        }

        Assert.Empty(health.Problems);
        Assert.Equal(41, observer.Notices);
        link.Close(CancellationToken.None);
    }

    // A source of silence, and a monitor that breaks the rule against blocking.
    private sealed class Jam : ISampleSource, IReceiveMonitor
    {
        private readonly TaskCompletionSource cleared = new();

        public void Clear() => cleared.TrySetResult();

        public SampleRead Read(Span<Iq> samples, TimeSpan timeout)
        {
            Thread.Sleep(1);
            return new(cleared.Task.IsCompleted ? 0 : samples.Length);
        }

        public void OnSamples(ReadOnlySpan<Iq> samples) => cleared.Task.Wait();

        public bool WantsDetail(int sampleCount) => false;

        public void OnFrame(ReceivedFrame frame) { }

        public void Dispose() => Clear();
    }

    private sealed class Observer : ISystemdNotifier, ILogger
    {
        public ConcurrentQueue<string> Lines { get; } = [];

        public int Notices { get; private set; }

        bool ISystemdNotifier.IsEnabled => true;

        public void Notify(ServiceState state) => Notices++;

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter
        ) => Lines.Enqueue(formatter(state, exception));

        public bool IsEnabled(LogLevel logLevel) => true;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;
    }
}
