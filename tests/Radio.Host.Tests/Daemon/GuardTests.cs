using System.Net;
using System.Text;
using Microsoft.AspNetCore.Http;
using Radio.Host.Http;

namespace Radio.Host.Tests.Daemon;

public sealed class GuardTests
{
    private const string Token = "correct-horse-battery";
    private const string KeyTransmitter = """{ "transmit": true }""";

    [Fact]
    public void AForeignOriginOrHostCannotKeyTheTransmitter()
    {
        using var daemon = new HostedDaemon("\"Transmit\": false");
        DaemonClient api = daemon.Api;
        string own = new Uri(api.Url).Authority;
        foreach (
            string origin in (string[])["http://other.test", "null", "http://127.0.0.1:1", $"http://{own}.other.test"]
        )
        {
            api.Send("PATCH", "api/settings", KeyTransmitter, $"Origin: {origin}")
                .AssertRefused(HttpStatusCode.Forbidden, "Origin");
            api.Send("POST", "api/experiments", "{}", $"Origin: {origin}")
                .AssertRefused(HttpStatusCode.Forbidden, "Origin");
        }

        // After DNS rebinding a page's Origin and Host agree, and only the name is wrong.
        foreach (string host in (string[])["other.test", "localhost.other.test", "127.0.0.1.other.test"])
        {
            api.Send("PATCH", "api/settings", KeyTransmitter, $"Host: {host}", $"Origin: http://{host}")
                .AssertRefused(HttpStatusCode.Forbidden, "Host");
            api.Send("GET", "api/status", null, $"Host: {host}").AssertRefused(HttpStatusCode.Forbidden, "Host");
        }

        Assert.False(api.Status("transmit").GetBoolean());
        Assert.Empty(api.Get("api/experiments").EnumerateArray());
        Assert.True(
            api.Send("PATCH", "api/settings", KeyTransmitter, "Host: localhost:9000", "Origin: http://localhost:9000")
                .Json()
                .GetProperty("transmit")
                .GetBoolean()
        );
    }

    [Fact]
    public void WithATokenEveryRouteNeedsIt()
    {
        using var daemon = new HostedDaemon($"\"Token\": \"{Token}\", \"Transmit\": false");
        DaemonClient api = daemon.Api;
        foreach (
            string path in (string[])
                ["", "main.js", "health", "metrics", "openapi.json", "api/status", "api/live", "api/experiments"]
        )
        {
            api.Send("GET", path).AssertRefused(HttpStatusCode.Unauthorized, "token");
            Assert.Equal(HttpStatusCode.OK, api.Send("GET", path, null, $"Authorization: Bearer {Token}").Status);
        }

        foreach (
            string wrong in (string[])
                [
                    $"Bearer {Token[..^1]}",
                    $"Bearer {Token}x",
                    $"Bearer {Token.ToUpperInvariant()}",
                    "Bearer",
                    Token,
                    "Basic ???",
                    Basic(Token + ":x"),
                ]
        )
        {
            api.Send("PATCH", "api/settings", KeyTransmitter, $"Authorization: {wrong}")
                .AssertRefused(HttpStatusCode.Unauthorized, "token");
        }

        // A browser that remembers the token sends it for any page.
        api.Send(
                "PATCH",
                "api/settings",
                KeyTransmitter,
                $"Authorization: {Basic($"me:{Token}")}",
                "Origin: http://other.test"
            )
            .AssertRefused(HttpStatusCode.Forbidden, "Origin");
        Assert.False(
            api.Send("GET", "api/status", null, $"Authorization: {Basic($"me:{Token}")}")
                .Json()
                .GetProperty("transmit")
                .GetBoolean()
        );
    }

    // No socket is opened here: the addresses are only what a request would carry.
    [Theory]
    [InlineData("192.0.2.7:8211", true)]
    [InlineData("LAB1.test", true)]
    [InlineData("[::1]:8211", true)]
    [InlineData("192.0.2.8:8211", false)]
    [InlineData("lab2.test", false)]
    [InlineData("", false)]
    public async Task OffLoopbackTheHostIsTheMachinesAddressOrAListedName(string host, bool allowed)
    {
        var guard = new RequestGuard(new(new(IPAddress.Any, 8211), IsDefault: false, "--http", Token, ["lab1.test"]));
        var context = new DefaultHttpContext
        {
            Connection = { LocalIpAddress = IPAddress.Parse("192.0.2.7") },
            Request = { Host = new(host), Headers = { Authorization = $"Bearer {Token}" } },
        };
        await guard.InvokeAsync(context, _ => Task.CompletedTask);

        Assert.Equal(allowed ? StatusCodes.Status200OK : StatusCodes.Status403Forbidden, context.Response.StatusCode);
    }

    private static string Basic(string pair) => $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes(pair))}";
}
