using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using Radio.Host.Daemon;

namespace Radio.Host.Http;

/// <summary>
/// The body of a change of settings, for the OpenAPI document. Numbers may also be text with a unit, such as "2.412
/// GHz".
/// </summary>
internal sealed record SettingsChange(
    string? Mode = null,
    double? BackOff = null,
    bool? Transmit = null,
    double? Frequency = null,
    double? RxGain = null,
    double? TxGain = null
);

/// <summary>The usual keys of a plan, for the OpenAPI document. The body is read as a plan file is.</summary>
internal sealed record Plan(
    string? Label = null,
    string[]? Modes = null,
    string? Snr = null,
    string? Levels = null,
    int? Frames = null,
    int? Payload = null,
    string? Channel = null,
    double? TargetFer = null,
    long? Seed = null
);

/// <summary>The parts of the OpenAPI document that the routes do not give.</summary>
internal static class ApiDocument
{
    private const string TokenScheme = "token";

    public static Task DescribeAsync(
        OpenApiDocument document,
        OpenApiDocumentTransformerContext context,
        CancellationToken cancel
    )
    {
        document.Info = new()
        {
            Title = "Radio daemon",
            Version = StatusReporter.Version,
            Description = "A refused request is answered with {\"error\": \"one line\"}.",
        };
        if (context.ApplicationServices.GetRequiredService<DaemonSettings>().Http!.Token is not null)
        {
            document.AddComponent<IOpenApiSecurityScheme>(
                TokenScheme,
                new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" }
            );
            document.Security = [new() { [new(TokenScheme, document)] = [] }];
        }

        return Task.CompletedTask;
    }

    /// <summary>Documents a JSON body. Any content type is still taken, so that plain <c>curl -d</c> works.</summary>
    public static RouteHandlerBuilder TakesBody<T>(this RouteHandlerBuilder route) =>
        route
            .Produces<ApiError>(StatusCodes.Status400BadRequest)
            .Produces<ApiError>(StatusCodes.Status409Conflict)
            .AddOpenApiOperationTransformer(
                async (operation, context, cancel) =>
                    operation.RequestBody = new OpenApiRequestBody
                    {
                        Required = true,
                        Content = new Dictionary<string, OpenApiMediaType>
                        {
                            ["application/json"] = new()
                            {
                                Schema = await context.GetOrCreateSchemaAsync(typeof(T), null, cancel),
                            },
                        },
                    }
            );
}
