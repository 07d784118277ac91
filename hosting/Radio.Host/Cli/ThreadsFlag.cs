using System.CommandLine;
using Radio.Input;
using Radio.Simulation;

namespace Radio.Host.Cli;

/// <summary>The flag <c>--threads</c> of the commands that simulate.</summary>
internal sealed class ThreadsFlag : Option<string>
{
    public ThreadsFlag()
        : base("--threads") =>
        Description = "Threads to use; the counts do not depend on it. Default: one for each core.";

    public int Read(ParseResult arguments) =>
        arguments.GetValue(this) is string text
            ? (int)Quantity.ParseInteger(text, Name, 1, SimulationSettings.MostThreads)
            : Environment.ProcessorCount;
}
