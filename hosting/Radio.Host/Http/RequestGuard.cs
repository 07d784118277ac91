using System.Net;
using System.Security.Cryptography;
using System.Text;
using Radio.Host.Daemon;

namespace Radio.Host.Http;

/// <summary>
/// Stands before every route. A page on another site can make its visitor's browser send requests here, directly or
/// under a DNS name that it points at this machine; the Origin and Host checks refuse both. The token refuses other people.
/// </summary>
internal sealed class RequestGuard(HttpSettings settings)
{
    private readonly byte[]? tokenHash = settings.Token is null ? null : Hash(settings.Token);

    public Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        HttpRequest request = context.Request;
        IHeaderDictionary headers = context.Response.Headers;
        headers.ContentSecurityPolicy =
            "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'; form-action 'none'";
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";

        if (!IsOurHost(request.Host.Host, context.Connection.LocalIpAddress))
        {
            return ApiError.WriteAsync(
                context,
                StatusCodes.Status403Forbidden,
                "The Host header does not name this daemon. To reach it by a DNS name, list the name in --http-hosts."
            );
        }

        if (!IsOurOrigin(request))
        {
            return ApiError.WriteAsync(
                context,
                StatusCodes.Status403Forbidden,
                "Requests from another site's pages (a foreign Origin) are refused."
            );
        }

        if (
            tokenHash is not null
            && !CryptographicOperations.FixedTimeEquals(
                tokenHash,
                Hash(OfferedToken(request.Headers.Authorization.ToString()))
            )
        )
        {
            headers.WWWAuthenticate = "Basic realm=\"Radio: any user name, and the token as the password\"";
            return ApiError.WriteAsync(
                context,
                StatusCodes.Status401Unauthorized,
                "The token is missing or wrong. Send it as 'Authorization: Bearer TOKEN'."
            );
        }

        return next(context);
    }

    // Any port will do, so that an SSH tunnel works.
    private bool IsOurHost(string host, IPAddress? local)
    {
        if (
            IPAddress.TryParse(host, out IPAddress? address)
            && (IPAddress.IsLoopback(address) || address.MapToIPv6().Equals(local?.MapToIPv6()))
        )
        {
            return true;
        }

        string[] ownNames = IPAddress.IsLoopback(settings.EndPoint.Address)
            ? ["localhost"]
            : ["localhost", Environment.MachineName];
        return ownNames.Concat(settings.HostNames).Contains(host, StringComparer.OrdinalIgnoreCase);
    }

    // Programs send no Origin. Browsers send one with every request that could change something. HTTPS is for a proxy in front.
    private static bool IsOurOrigin(HttpRequest request) =>
        request.Headers.Origin.Count == 0
        || new[] { $"http://{request.Host}", $"https://{request.Host}" }.Contains(
            request.Headers.Origin.ToString(),
            StringComparer.OrdinalIgnoreCase
        );

    // Basic is for browsers, which then ask for the token themselves.
    private static string OfferedToken(string authorization)
    {
        Span<byte> decoded = stackalloc byte[2 * HttpSettings.LongestToken];
        return authorization.Split(' ', 2, StringSplitOptions.TrimEntries) switch
        {
            [string scheme, string token] when scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase) => token,
            [string scheme, string pair]
                when scheme.Equals("Basic", StringComparison.OrdinalIgnoreCase)
                    && Convert.TryFromBase64String(pair, decoded, out int length) => Encoding
                .UTF8.GetString(decoded[..length])
                .Split(':', 2)[^1],
            _ => "",
        };
    }

    // Comparing hashes hides the token's length as well as its letters.
    private static byte[] Hash(string token) => SHA256.HashData(Encoding.UTF8.GetBytes(token));
}
