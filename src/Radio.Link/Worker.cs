namespace Radio.Link;

internal static class Worker
{
    /// <summary>How long a blocking read may last before its thread looks for a request to stop.</summary>
    public static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(50);

    /// <summary>Runs blocking work on a named thread of its own. The thread never keeps the process alive.</summary>
    public static Task Start(string name, Action work)
    {
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var thread = new Thread(() =>
        {
            try
            {
                work();
                done.SetResult();
            }
            catch (Exception error)
            {
                done.SetException(error);
            }
        })
        {
            Name = name,
            IsBackground = true,
        };
        thread.Start();
        return done.Task;
    }

    /// <summary>As above, but a failure first calls <paramref name="onFailure"/> on that thread.</summary>
    public static Task Start(string name, Action work, Action onFailure) => Start(name, () =>
        {
            try
            {
                work();
            }
            catch
            {
                onFailure();
                throw;
            }
        });

    /// <summary>Waits for work whose failure is reported elsewhere.</summary>
    public static void Join(this Task work) => Task.WaitAny(work);

    /// <summary>As above; false if the time ran out.</summary>
    public static bool Join(this Task work, TimeSpan timeout) => Task.WaitAny([work], timeout) == 0;

    public static void Join(this Task work, CancellationToken giveUp) =>
        WaitHandle.WaitAny([((IAsyncResult)work).AsyncWaitHandle, giveUp.WaitHandle]);
}
