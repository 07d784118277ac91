using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Radio.Host.Cli;
using Radio.Host.Daemon;
using Radio.Host.Dashboard;
using Radio.Input;

namespace Radio.Host.Http;

/// <summary>The web host: the guard, then the API and the dashboard.</summary>
internal static class HttpServer
{
    public const int MaxBodyBytes = 1 << 20;
    private const int MostConnections = 256;

    public static WebApplication Build(HttpListenSocket socket, Action<IServiceCollection> addServices)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new());
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.AddServerHeader = false;
                kestrel.Limits.MaxRequestBodySize = MaxBodyBytes;
                kestrel.Limits.MaxConcurrentConnections = MostConnections;
                kestrel.Listen(socket.Socket.LocalEndPoint!);
            });
        builder
            .Services.Configure<SocketTransportOptions>(transport =>
                transport.CreateBoundListenSocket = _ => socket.Socket
            )
            .ConfigureHttpJsonOptions(json => UseOurFormat(json.SerializerOptions))
            .AddRoutingCore()
            .AddOpenApi(openApi => openApi.AddDocumentTransformer(ApiDocument.DescribeAsync))
            .AddSingleton<DaemonMetrics>();
        addServices(builder.Services);

        WebApplication app = builder.Build();
        app.Use(new RequestGuard(socket.Settings).InvokeAsync);
        app.Use(ApiError.TranslateAsync);
        app.MapStatus();
        app.MapExperiments();
        app.MapPeer();
        app.MapDashboard();
        app.MapOpenApi("/openapi.json");
        return app;
    }

    /// <summary>The body as text, in any encoding that a file of the same kind may have.</summary>
    public static async Task<string> ReadTextAsync(this HttpRequest request, string what)
    {
        using var bytes = new MemoryStream();
        await request.Body.CopyToAsync(bytes, request.HttpContext.RequestAborted);
        return UserText.Decode(bytes.ToArray(), what);
    }

    private static void UseOurFormat(JsonSerializerOptions options)
    {
        options.PropertyNamingPolicy = Terminal.JsonFormat.PropertyNamingPolicy;
        options.NumberHandling = JsonNumberHandling.Strict;
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower));
    }
}
