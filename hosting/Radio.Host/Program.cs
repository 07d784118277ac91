using System.CommandLine;
using Radio.Host.Cli;
using Radio.Host.Commands;

var root = new RootCommand("An 802.11 OFDM transceiver with probabilistic amplitude shaping.")
{
    Terminal.JsonOption,
    new ExperimentCommand(),
    new GoodputCommand(),
    new ReportCommand(),
    new DaemonCommand(),
    new SendCommand(),
    new DevicesCommand(),
    new EncodeCommand(),
    new DecodeCommand(),
    new MeasureCommand(),
    new DeshapeCommand(),
    new ShaperCommand(),
    new DesignCommand(),
    new SimulateCommand(),
    new MergeCommand(),
    new PaperCommand(),
    new BenchCommand(),
    new HelpCommand(),
    new CompletionCommand(),
};

return await CommandRunner.RunAsync(root, args);
