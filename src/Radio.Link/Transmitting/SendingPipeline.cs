namespace Radio.Link;

/// <summary>Turns packets into samples on threads of its own. Disposing gives up on a blocked write, and waits for them.</summary>
internal abstract class SendingPipeline(TransmitSettings initial) : IDisposable
{
    private readonly CancellationTokenSource abandon = new();
    private volatile TransmitSettings settings = initial;
    private volatile bool stopping;
    private volatile bool draining;

    public abstract Task Completion { get; }

    /// <summary>A change applies from the next frame.</summary>
    public TransmitSettings Settings
    {
        get => settings;
        set => settings = value;
    }

    protected bool Stopping => stopping;

    protected bool Draining => draining;

    protected CancellationToken Abandoned => abandon.Token;

    /// <summary>Ends after the frame in hand or, with <paramref name="drain"/>, after the packets that are already waiting.</summary>
    public void Stop(bool drain) => (draining, stopping) = (drain, true);

    public void Dispose()
    {
        Stop(drain: false);
        abandon.Cancel();
        Completion.Join();
    }
}
