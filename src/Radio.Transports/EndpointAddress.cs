using System.Net;
using Radio.Input;

namespace Radio.Transports;

/// <summary>An address as typed, <c>scheme://target?option=value&amp;...</c>, or a file name.</summary>
internal sealed class EndpointAddress
{
    public const string FileScheme = "file";
    public const string IpcScheme = "ipc";
    private readonly string query;

    private EndpointAddress(string settingName, string scheme, string target, string query)
    {
        SettingName = settingName;
        Scheme = scheme;
        Target = target;
        this.query = query;
    }

    public string SettingName { get; }

    public string Scheme { get; }

    public bool IsZeroMq => Scheme is "tcp" or IpcScheme;

    /// <summary>The host and port, interface name or path.</summary>
    public string Target { get; }

    /// <summary>The address without its options.</summary>
    public string Text => Scheme == FileScheme ? Target : $"{Scheme}://{Target}";

    public static EndpointAddress Parse(string text, string settingName)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            throw new BadInputException($"{settingName}: the address is empty.");
        }

        // A bare path is taken whole, since a file name may hold a question mark.
        if (text.Trim().Split("://", 2) is not [string scheme, string rest])
        {
            return text.Split(':') is [string host, string port] && ushort.TryParse(port, out _) && !host.Contains('/')
                ? throw new BadInputException($"{settingName}: '{text}' lacks a scheme. Write it like tcp://{text}.")
                : new(settingName, FileScheme, text, "");
        }

        string[] parts = rest.Split('?', 2);
        var address = new EndpointAddress(
            settingName,
            scheme.ToLowerInvariant(),
            parts[0],
            parts.Length == 2 ? parts[1] : ""
        );
        return address.Scheme == "inproc"
            ? throw address.Mistake(
                "inproc:// cannot reach another program. Use tcp://127.0.0.1:PORT or ipc://PATH at both ends."
            )
            : address;
    }

    public BadInputException Mistake(string cause) => new($"{SettingName}: {cause}");

    /// <summary>The options under their known spelling. Unknown and repeated ones are errors.</summary>
    public Dictionary<string, string> Options(params string[] known)
    {
        var options = new Dictionary<string, string>();
        foreach (
            string item in query.Split('&', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
        )
        {
            string[] parts = item.Split('=', 2, StringSplitOptions.TrimEntries);
            string name =
                known.Length > 0
                    ? KnownNames.Resolve(parts[0], known, $"{SettingName} option")
                    : throw Mistake($"{Scheme}:// takes no options.");
            if (!options.TryAdd(name, parts.Length == 2 ? Uri.UnescapeDataString(parts[1]) : "true"))
            {
                throw Mistake($"the option '{name}' is given twice.");
            }
        }

        return options;
    }

    public bool Switch(Dictionary<string, string> options, string name, bool otherwise) =>
        options.GetValueOrDefault(name)?.ToUpperInvariant() switch
        {
            null => otherwise,
            "TRUE" or "YES" or "ON" or "1" => true,
            "FALSE" or "NO" or "OFF" or "0" => false,
            _ => throw Mistake($"{name} must be true or false, not '{options[name]}'."),
        };

    /// <summary>Splits the target. A missing host is the loopback address; * is every interface.</summary>
    public (string Host, int Port) HostAndPort()
    {
        string target = Target.TrimEnd('/');
        int colon = target.LastIndexOf(':');
        if (colon < 0 || !ushort.TryParse(target.AsSpan(colon + 1), out ushort port) || port == 0)
        {
            throw Mistake($"'{Text}' needs a port from 1 to 65535, as in {Scheme}://127.0.0.1:5555.");
        }

        string host = target[..colon].ToLowerInvariant() switch
        {
            "" or "localhost" => "127.0.0.1",
            "*" => "0.0.0.0",
            string name => name.Trim('[', ']'),
        };
        return Uri.CheckHostName(host) == UriHostNameType.Unknown
            ? throw Mistake($"'{host}' is not a host name or IP address.")
            : (host, port);
    }

    /// <summary>The target as an IP address and port, looking a host name up.</summary>
    public IPEndPoint Resolve()
    {
        (string host, int port) = HostAndPort();
        try
        {
            return new(
                IPAddress.TryParse(host, out IPAddress? literal)
                    ? literal
                    : Dns.GetHostAddresses(host).OrderBy(found => found.AddressFamily).First(),
                port
            );
        }
        catch (Exception error)
            when (error is System.Net.Sockets.SocketException or ArgumentException or InvalidOperationException)
        {
            throw Mistake($"cannot find the host '{host}'.");
        }
    }
}
