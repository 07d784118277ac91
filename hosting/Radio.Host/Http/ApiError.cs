using Radio.Host.Cli;

namespace Radio.Host.Http;

/// <summary>The body of every refusal: one line that names the cause.</summary>
internal sealed record ApiError(string Error)
{
    public static Task WriteAsync(HttpContext context, int status, string message)
    {
        context.Response.StatusCode = status;
        return context.Response.WriteAsJsonAsync(new ApiError(Terminal.OneLine(message)));
    }

    /// <summary>Middleware that gives the failures we expect a status and a line, as the command line gives them an exit code.</summary>
    public static async Task TranslateAsync(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
            if (
                context.Response is
                {
                    HasStarted: false,
                    StatusCode: StatusCodes.Status404NotFound or StatusCodes.Status405MethodNotAllowed
                }
            )
            {
                await WriteAsync(
                    context,
                    context.Response.StatusCode,
                    $"There is no {context.Request.Method} {context.Request.Path}. The routes are listed in /openapi.json."
                );
            }
        }
        catch (Exception error) when (!context.Response.HasStarted && StatusOf(error) is int status)
        {
            await WriteAsync(context, status, error.Message);
        }
    }

    private static int? StatusOf(Exception error) =>
        error switch
        {
            BadInputException => StatusCodes.Status400BadRequest,
            BadHttpRequestException refused => refused.StatusCode,
            RunFailedException or IOException or UnauthorizedAccessException =>
                StatusCodes.Status500InternalServerError,
            _ => null,
        };
}
