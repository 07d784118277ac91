using System.CommandLine;
using Radio.Host.Cli;

var root = new RootCommand("An 802.11 OFDM transceiver with probabilistic amplitude shaping.") { Terminal.JsonOption };
foreach (Type type in typeof(Terminal).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(RadioCommand)) && !type.IsAbstract))
{
    root.Subcommands.Add((Command)Activator.CreateInstance(type)!);
}

return await CommandRunner.RunAsync(root, args);
