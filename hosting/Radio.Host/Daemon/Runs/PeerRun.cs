using Radio.Experiments;
using Radio.Link;
using Radio.Streaming;

namespace Radio.Host.Daemon;

/// <summary>Holds the link for another PC's run, and gives it back when that ends or falls silent.</summary>
internal sealed class PeerRun
{
    private volatile bool running = true;

    /// <summary><paramref name="ended"/> is called before the run stops counting as running.</summary>
    public PeerRun(PeerSession session, string caller, WarningLog log, Action ended)
    {
        Session = session;
        Caller = caller;
        Completion = Worker.Start("radio peer", () =>
        {
            session.Ended.WaitHandle.WaitOne();
            string outcome = session.LeaseRanOut ? "has fallen silent, so its run is ended" : "has ended its run";
            try
            {
                session.Dispose();
                ended();
            }
            finally
            {
                running = false;
                log.Inform($"The peer at {caller} {outcome}.");
            }
        });
    }

    public PeerSession Session { get; }

    public string Caller { get; }

    public Task Completion { get; }

    public bool IsRunning => running;

    public Task Stop()
    {
        Session.Stop();
        return Completion;
    }
}
