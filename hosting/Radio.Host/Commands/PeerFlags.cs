using System.CommandLine;
using Radio.Experiments;
using Radio.Settings;

namespace Radio.Host.Commands;

/// <summary>The flags that share out the two roles of a measurement between this process and a daemon.</summary>
internal sealed class PeerFlags
{
    public Option<string> Role { get; } =
        new("--role") { Description = "What this process does: transmit, receive or both. A radio needs it." };

    public Option<string> Peer { get; } =
        new("--peer")
        {
            Description = "A daemon on another PC that takes the other role. Both gains and the levels are then found.",
            HelpName = "URL",
        };

    public Option<string> Token { get; } =
        new("--token") { Description = "The peer's token. Prefer RADIO_TOKEN, since other users can see flags." };

    public IEnumerable<Option> All => [Role, Peer, Token];

    public ExperimentRole? ReadRole(ParseResult arguments) =>
        arguments.GetValue(Role) is string typed ? Roles.Parse(typed) : null;

    public PeerAddress? ReadPeer(ParseResult arguments)
    {
        if (arguments.GetValue(Peer) is not string url)
        {
            return arguments.GetValue(Token) is null ? null : throw new BadInputException("--token is for --peer.");
        }

        string? secret = arguments.GetValue(Token) ?? Environment.GetEnvironmentVariable(Setting.VariableOf("Token"));
        return PeerAddress.Parse(url, string.IsNullOrWhiteSpace(secret) ? null : secret.Trim());
    }
}
