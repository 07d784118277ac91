namespace Radio.Host.Speed;

/// <summary>
/// A prepared piece of work that can be repeated: <paramref name="Run"/> handles <paramref name="Units"/> samples, bits
/// or frames.
/// </summary>
internal sealed record Workload(long Units, Action Run)
{
    private const int Slices = 5;

    /// <summary>
    /// Units a second of this process's CPU time, so that other programs count for little. After a warm-up it takes the
    /// median of five slices of <paramref name="cpuTime"/>, which leaves out a burst of compiling or collecting.
    /// </summary>
    public double MeasureRate(TimeSpan cpuTime, CancellationToken cancel = default)
    {
        MeasureSlice(cpuTime / Slices, cancel);
        double[] rates = [.. Enumerable.Range(0, Slices).Select(_ => MeasureSlice(cpuTime / Slices, cancel)).Order()];
        return rates[Slices / 2];
    }

    private double MeasureSlice(TimeSpan cpuTime, CancellationToken cancel)
    {
        TimeSpan start = Environment.CpuUsage.TotalTime,
            spent;
        long runs = 0;
        do
        {
            cancel.ThrowIfCancellationRequested();

            // Reading the clock is a system call, so it is done ever more rarely.
            for (long batch = runs / 8; batch >= 0; batch--, runs++)
            {
                Run();
            }

            spent = Environment.CpuUsage.TotalTime - start;
        } while (spent <= cpuTime);
        return runs * Units / spent.TotalSeconds;
    }
}
