using System.Diagnostics;

namespace Radio.Tests.Support;

/// <summary>Waits for a count or a state, so that a busy machine only makes a test slower. The time limit only stops a hang.</summary>
internal static class Eventually
{
    public static TimeSpan Patience => TimeSpan.FromMinutes(2);

    public static void True(Func<bool> condition, string what, int pauseMilliseconds = 5)
    {
        var clock = Stopwatch.StartNew();
        while (!condition())
        {
            Assert.True(clock.Elapsed < Patience, $"Never saw {what}.");
            Thread.Sleep(pauseMilliseconds);
        }
    }

    /// <summary>Runs blocking work on a thread of its own, which a busy thread pool cannot hold up.</summary>
    public static Task InBackground(Action work) =>
        Task
            .Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)
            .WaitAsync(Patience);
}
