using Microsoft.AspNetCore.Mvc;
using Radio.Experiments;
using Radio.Host.Daemon;

namespace Radio.Host.Http;

/// <summary>The routes that start, stop and list experiments and fetch their results.</summary>
internal static class ExperimentRoutes
{
    // A report holds its own styles and pictures, and needs nothing else.
    private const string ReportPolicy =
        "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:; sandbox allow-downloads";

    public static void MapExperiments(this IEndpointRouteBuilder routes)
    {
        RouteGroupBuilder runs = routes.MapGroup("/api/experiments").WithTags("Experiments");
        runs.MapGet("", ([FromServices] ExperimentService experiments) => experiments.List())
            .WithSummary("The experiments in the results folder, the newest first.");
        runs.MapPost("", StartAsync)
            .WithSummary(
                "Start an experiment from a plan; {} is the default one. The role is both, transmit or receive."
            )
            .Produces<RunView>(StatusCodes.Status201Created)
            .TakesBody<Plan>();
        runs.MapGet("/{id}", (string id, [FromServices] ExperimentService experiments) => experiments.Read(id))
            .WithSummary("An experiment's state and its results so far.");
        runs.MapPost("/{id}/stop", (string id, [FromServices] ExperimentService experiments) =>
                experiments.StopAsync(id)
            )
            .WithSummary("Stop an experiment. Its finished points are kept.");
        runs.MapPost("/{id}/resume", (string id, [FromServices] ExperimentService experiments) =>
                experiments.Resume(id)
            )
            .WithSummary("Carry on with an experiment that was stopped, failed or was killed.");

        MapFile(runs, ExperimentReport.PageFile, "text/html; charset=utf-8", report => Utf8(report.ToHtml()));
        MapFile(runs, "points.csv", "text/csv; charset=utf-8", report => Utf8(report.ToCsv()));
        MapFile(runs, "plot.svg", "image/svg+xml", report => Utf8(report.ToPlot().ToSvg()));
        MapFile(runs, "plot.pdf", "application/pdf", report => report.ToPlot().ToPdf());
        MapFile(runs, "plot.png", "image/png", report => report.ToPlot().ToPng());
    }

    private static async Task<IResult> StartAsync(
        HttpRequest request,
        string? role,
        [FromServices] ExperimentService experiments
    )
    {
        ExperimentRole? chosen = string.IsNullOrEmpty(role) ? null : Roles.Parse(role);
        RunView run = experiments.Start(ExperimentPlan.Parse(await request.ReadTextAsync("plan")), chosen);
        return Respond.Created($"/api/experiments/{run.Id}", run);
    }

    // Each file is made afresh from the results, so an unfinished run has them too.
    private static void MapFile(
        RouteGroupBuilder runs,
        string name,
        string type,
        Func<ExperimentReport, byte[]> make
    ) =>
        runs.MapGet($"/{{id}}/{name}", (string id, HttpResponse response, [FromServices] RunArchive archive) =>
            {
                response.Headers.ContentSecurityPolicy = ReportPolicy;
                return Respond.Bytes(make(new([ExperimentResult.Load(archive.FolderOf(id))])), type);
            })
            .WithSummary($"An experiment's {name}, from the points so far.")
            .Produces<byte[]>(contentType: type.Split(';')[0]);

    private static byte[] Utf8(string text) => System.Text.Encoding.UTF8.GetBytes(text);
}
