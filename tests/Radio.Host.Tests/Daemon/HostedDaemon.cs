using Radio.Host.Cli;
using Radio.Host.Daemon;

namespace Radio.Host.Tests.Daemon;

/// <summary>A daemon inside the test's process, which starts far faster than a child does.</summary>
internal sealed class HostedDaemon : IDisposable
{
    private readonly CancellationTokenSource stop = new();
    private readonly Task running;

    /// <summary><paramref name="settings"/> are members of a settings file.</summary>
    public HostedDaemon(string settings = "")
    {
        string url = $"http://127.0.0.1:{Loopback.FreePort()}/";
        var own = new DaemonSource();
        own.Add(nameof(DaemonOptions.Http), url, "test");
        own.Add(nameof(DaemonOptions.Results), Folder.PathOf("results"), "test");
        own.Add(nameof(DaemonOptions.LogLevel), "error", "test");
        DaemonSettings all = DaemonSettings.From(DaemonSource.FromJson($"{{ {settings} }}", "test.json"), own);

        // The port is taken before the first await, so a request made now waits for the server.
        running = DaemonHost.RunAsync(all, new Terminal(json: false), stop.Token);
        Api = new(url);
    }

    public TempFolder Folder { get; } = new();

    public DaemonClient Api { get; }

    public void Dispose()
    {
        Api.Dispose();
        stop.Cancel();
        Assert.True(running.Wait(Eventually.Patience));
        stop.Dispose();
        Folder.Dispose();
    }
}
