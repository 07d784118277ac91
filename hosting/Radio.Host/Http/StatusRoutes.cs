using Microsoft.AspNetCore.Mvc;
using Radio.Host.Daemon;
using Radio.Host.Dashboard;
using Radio.Settings;
using Radio.Streaming;

namespace Radio.Host.Http;

internal sealed record Health(bool Healthy, IReadOnlyList<string> Problems);

/// <summary>The routes that show the running link and change it.</summary>
internal static class StatusRoutes
{
    public static void MapStatus(this IEndpointRouteBuilder routes)
    {
        RouteGroupBuilder link = routes.MapGroup("").WithTags("Link");
        link.MapGet("/api/status", ([FromServices] StatusReporter status) => status.Read())
            .WithSummary("The settings in force and the totals since the start.");
        link.MapPatch("/api/settings", ChangeAsync)
            .WithSummary("Change the mode, back-off, frequency or gains, or switch transmission on or off.")
            .TakesBody<SettingsChange>();
        link.MapGet("/health", CheckHealth)
            .WithSummary("200 when all is well, otherwise 503 and the problems.")
            .Produces<Health>()
            .Produces<Health>(StatusCodes.Status503ServiceUnavailable);
        link.MapGet("/metrics", ([FromServices] DaemonMetrics metrics) =>
                Respond.Stream(metrics.WriteAsync, DaemonMetrics.ContentType)
            )
            .WithSummary("The totals in Prometheus's text format.")
            .Produces<string>(contentType: "text/plain");
        link.MapGet("/api/live", ([FromServices] SignalMonitor monitor) => monitor.View()).ExcludeFromDescription();
    }

    private static async Task<DaemonStatus> ChangeAsync(
        HttpRequest request,
        [FromServices] ExperimentService experiments,
        [FromServices] StatusReporter status,
        [FromServices] WarningLog log
    )
    {
        IConfigurationRoot given = SettingsBinder.Layer(
            DaemonSource.FromRequest(await request.ReadTextAsync("request"))
        );
        await experiments.ChangeLinkAsync(DaemonLink.ChangeOf(given.Read<DaemonOptions>()));
        string[] changes =
        [
            .. from setting in DaemonOptions.Live
            where given[setting.Key] is not null
            select $"{setting.Field} {given[setting.Key]}",
        ];
        if (changes.Length > 0)
        {
            log.Inform($"set {string.Join(", ", changes)} for {request.HttpContext.Connection.RemoteIpAddress}.");
        }

        return status.Read();
    }

    private static IResult CheckHealth([FromServices] HealthWatch watch)
    {
        IReadOnlyList<string> problems = watch.Problems;
        return Respond.Json(
            new Health(problems.Count == 0, problems),
            statusCode: problems.Count == 0 ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable
        );
    }
}
