using System.CommandLine;
using Radio.Experiments;
using Radio.Experiments.Goodput;
using Radio.Host.Cli;
using Radio.Host.Commands;
using Radio.Settings;
using Radio.Simulation.Goodput;

namespace Radio.Host.Goodput;

/// <summary>The flags that put <c>radio goodput</c> on a real link. They are those of an experiment.</summary>
internal sealed class RadioFlags
{
    private static readonly (string Flag, string Reason)[] SimulationOnly =
    [
        ("--channel", "the channel is the one between the radios"),
        ("--interval", "each burst follows as soon as its reports are back"),
        ("--threads", "the frames are sent one after another"),
    ];

    private readonly PeerFlags peer = new();
    private readonly SettingFlags link = new(PlanFormat.Keys.Where(IsOfLink));

    public IEnumerable<Option> All => peer.All.Concat(link.Options);

    public bool AreGiven(ParseResult arguments) => All.Any(arguments.Has);

    /// <summary>Refuses what has no meaning on a radio, and takes the radio's default size.</summary>
    public static GoodputSettings Fit(GoodputSettings settings, ParseResult arguments)
    {
        foreach ((string flag, string reason) in SimulationOnly.Where(only => IsTyped(arguments, only.Flag)))
        {
            throw new BadInputException($"{flag} is for a simulation. On a radio, {reason}.");
        }

        if (settings.Arms.Contains(GoodputSettings.Hindsight))
        {
            throw new BadInputException(
                "The arm hindsight sends each frame through the very same noise many times, which only a simulation can."
            );
        }

        return IsTyped(arguments, "--frames") ? settings : settings with { Frames = RadioGoodput.DefaultFrames };
    }

    public ExperimentPlan ReadPlan(ParseResult arguments, GoodputSettings settings) =>
        RadioGoodput.LinkPlan(settings).With(link.Fill(new SettingsSource(), arguments));

    public ExperimentOptions ReadOptions(ParseResult arguments) =>
        new() { Role = peer.ReadRole(arguments), Peer = peer.ReadPeer(arguments) };

    private static bool IsOfLink(Setting key) =>
        key.Key is nameof(PlanOptions.Timeout)
        || (key.Key is not nameof(SharedOptions.Channel) && Setting.Of<SharedOptions>().Any(own => own.Key == key.Key));

    private static bool IsTyped(ParseResult arguments, string flag) =>
        arguments.Has(arguments.CommandResult.Command.Options.Single(option => option.Name == flag));
}
