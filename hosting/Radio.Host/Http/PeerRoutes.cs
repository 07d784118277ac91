using System.Text.Json;
using Microsoft.AspNetCore.Mvc;
using Radio.Experiments;
using Radio.Host.Daemon;
using Radio.Input;
using Radio.Link;
using Radio.Results;

namespace Radio.Host.Http;

/// <summary>
/// The routes by which an experiment or a goodput measurement with --peer drives this daemon. They are between Radio
/// and Radio, and carry a version.
/// </summary>
internal static class PeerRoutes
{
    public static void MapPeer(this IEndpointRouteBuilder routes)
    {
        RouteGroupBuilder peer = routes.MapGroup(PeerProtocol.Route).ExcludeFromDescription();
        peer.MapPost("", OpenAsync);
        peer.MapPost($"/{{id}}/{PeerProtocol.Heartbeat}", (string id, [FromServices] ExperimentService experiments) =>
            Answer(experiments.Peer(id).Session.Heartbeat())
        );
        peer.MapPost("/{id}/{call}", CallAsync);
        peer.MapDelete("/{id}", CloseAsync);
    }

    private static async Task<IResult> OpenAsync(HttpRequest request, [FromServices] ExperimentService experiments)
    {
        PeerRequest wanted = PeerSession.Read<PeerRequest>(await ReadAsync(request));
        return Answer(experiments.StartPeer(wanted, $"{request.HttpContext.Connection.RemoteIpAddress}"));
    }

    private static async Task<IResult> CallAsync(
        string id,
        string call,
        HttpRequest request,
        [FromServices] ExperimentService experiments
    )
    {
        PeerSession session = experiments.Peer(id).Session;
        JsonElement body = await ReadAsync(request);
        object? answer = null;
        try
        {
            // A call blocks for as long as its block lasts, and the heartbeats need the thread pool meanwhile.
            await Worker.Start("radio peer call", () => answer = session.Call(call, body));
        }
        catch (OperationCanceledException)
        {
            throw ExperimentService.NoSession();
        }

        return Answer(answer);
    }

    private static async Task<IResult> CloseAsync(string id, [FromServices] ExperimentService experiments)
    {
        await experiments.Peer(id).Stop();
        return Answer(null);
    }

    private static async Task<JsonElement> ReadAsync(HttpRequest request) =>
        UserJson.ParseObject(await request.ReadTextAsync("request"), "request");

    private static IResult Answer(object? answer) => Respond.Json(answer ?? new { }, Journal.JsonFormat);
}
