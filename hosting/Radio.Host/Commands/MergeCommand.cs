using System.CommandLine;
using Radio.Host.Cli;
using Radio.Simulation;

namespace Radio.Host.Commands;

internal sealed class MergeCommand : RadioCommand
{
    private readonly Argument<string[]> files = new("FILE")
    {
        Description = "The files that 'radio simulate --shard I/N --out FILE' wrote.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Option<bool> partial = new("--partial")
    {
        Description = "Add up what there is, even if shards are missing or unfinished.",
    };

    public MergeCommand()
        : base("merge", "Add up the shards of a simulation.")
    {
        Add(files);
        Add(partial);
    }

    public override Task RunAsync(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        (SimulationSettings settings, IReadOnlyList<SimulationPoint> points, string? lacking) = ShardMerge.Merge([
            .. arguments.GetRequiredValue(files).Select(SimulationFile.Read),
        ]);
        if (lacking is not null)
        {
            terminal.Warn(
                arguments.GetValue(partial)
                    ? lacking
                    : throw new BadInputException($"{lacking} Run them, or add --partial to see the counts so far.")
            );
        }

        SimulationOutput.WriteHeader(terminal, settings);
        foreach (SimulationPoint point in points)
        {
            SimulationOutput.WritePoint(terminal, settings, point);
        }

        SimulationOutput.WriteCrossings(terminal, points);
        return Task.CompletedTask;
    }
}
