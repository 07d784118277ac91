using System.Net;
using Radio.Settings;

namespace Radio.Host.Daemon;

/// <summary>Where the dashboard and API listen, and who may use them.</summary>
internal sealed record HttpSettings(
    IPEndPoint EndPoint,
    bool IsDefault,
    string SettingName,
    string? Token,
    IReadOnlyList<string> HostNames
)
{
    public const int DefaultPort = 8211;
    public const int ShortestToken = 12;
    public const int LongestToken = 256;

    /// <summary>Null when HTTP is switched off.</summary>
    public static HttpSettings? From(DaemonOptions options)
    {
        (string? url, string? token) = (options.Http, options.Token);
        if ("off".Equals(url, StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        IPEndPoint endPoint = url is null
            ? new(IPAddress.Loopback, DefaultPort)
            : options.Named(nameof(options.Http), () => ParseUrl(url));
        string giveToken = $"Set {Setting.VariableOf(nameof(Token))} or {Setting.FlagOf(nameof(Token))}.";
        if (token is not null && !IsToken(token))
        {
            throw options.Refuse(
                nameof(Token),
                $"a token has {ShortestToken} to {LongestToken} ASCII characters and no spaces."
            );
        }

        if (token is null && !IPAddress.IsLoopback(endPoint.Address))
        {
            throw options.Refuse(
                nameof(options.Http),
                $"{url} can be reached from other machines, so it needs a token. {giveToken}"
            );
        }

        string[] hostNames = (options.HttpHosts ?? "").Split(
            ',',
            StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries
        );
        if (hostNames.FirstOrDefault(name => Uri.CheckHostName(name) == UriHostNameType.Unknown) is string wrong)
        {
            throw options.Refuse(
                nameof(options.HttpHosts),
                $"'{wrong}' is not a host name. Write it like lab1.example.org, with no scheme or port."
            );
        }

        if (token is null && hostNames.Length > 0)
        {
            throw options.Refuse(
                nameof(options.HttpHosts),
                $"a daemon that is reached by name needs a token. {giveToken}"
            );
        }

        return new(endPoint, url is null, options.NameOf(nameof(options.Http)), token, hostNames);
    }

    private static bool IsToken(string token) =>
        token.Length is >= ShortestToken and <= LongestToken && token.All(letter => letter is > ' ' and <= '~');

    private static IPEndPoint ParseUrl(string text)
    {
        string full = text.Contains("://", StringComparison.Ordinal) ? text : $"http://{text}";
        if (
            Uri.TryCreate(
                full.Replace("://*:", "://0.0.0.0:", StringComparison.Ordinal),
                UriKind.Absolute,
                out Uri? url
            )
            && url is { Scheme: "http", PathAndQuery: "/", UserInfo: "", Fragment: "" }
            && (full == text || text.Contains(':'))
        )
        {
            // A name would make the server listen on every address, which the user did not ask for.
            return url.Host == "localhost" ? new(IPAddress.Loopback, url.Port)
                : IPAddress.TryParse(url.Host, out IPAddress? address) ? new(address, url.Port)
                : throw new BadInputException(
                    $"give an IP address or localhost to listen on, not the name '{url.Host}'."
                );
        }

        throw new BadInputException($"'{text}' is not an address like http://127.0.0.1:{DefaultPort}, nor 'off'.");
    }
}
