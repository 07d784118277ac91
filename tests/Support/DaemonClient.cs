using System.Net;
using System.Text.Json;

namespace Radio.Tests.Support;

internal sealed record HttpAnswer(HttpStatusCode Status, string Text)
{
    /// <summary>Asserts success and parses the body.</summary>
    public JsonElement Json()
    {
        Assert.True((int)Status < 300, $"{Status}: {Text}");
        return JsonElement.Parse(Text);
    }

    public void AssertRefused(HttpStatusCode status, string cause)
    {
        Assert.Contains(cause, JsonElement.Parse(Text).GetProperty("error").GetString());
        Assert.Equal(status, Status);
    }
}

/// <summary>Talks to the HTTP API of a daemon that a test started.</summary>
internal sealed class DaemonClient(string url) : IDisposable
{
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false })
    {
        BaseAddress = new(url),
        Timeout = Eventually.Patience,
    };

    public string Url => url;

    /// <summary>Waits for a daemon that was started with --json to be ready.</summary>
    public static DaemonClient Of(ChildProcess daemon)
    {
        daemon.WaitFor("\"ready\"");
        return new(JsonElement.Parse(daemon.Output.Split('\n')[0]).GetProperty("http").GetString()!);
    }

    /// <summary>Each header is "Name: value".</summary>
    public HttpAnswer Send(string method, string path, string? body = null, params string[] headers)
    {
        using var request = new HttpRequestMessage(new(method), path)
        {
            Content = body is null ? null : new StringContent(body),
        };
        foreach (string[] header in headers.Select(header => header.Split(": ", 2)))
        {
            request.Headers.TryAddWithoutValidation(header[0], header[1]);
        }

        using HttpResponseMessage response = http.Send(request);
        using var text = new StreamReader(response.Content.ReadAsStream());
        return new(response.StatusCode, text.ReadToEnd());
    }

    public JsonElement Get(string path) => Send("GET", path).Json();

    /// <summary>A field of the status, such as "receiver.frames".</summary>
    public JsonElement Status(string field) =>
        field.Split('.').Aggregate(Get("api/status"), (parent, name) => parent.GetProperty(name));

    public void WaitForCount(string field, long count) =>
        Eventually.True(() => Status(field).GetInt64() >= count, $"{field} reach {count}", 50);

    public string StartExperiment(string plan, string query = "") =>
        Send("POST", $"api/experiments{query}", plan).Json().GetProperty("id").GetString()!;

    public JsonElement WaitForExperiment(string id, Func<JsonElement, bool> condition)
    {
        JsonElement run = default;
        Eventually.True(
            () => condition(run = Get($"api/experiments/{id}")) || run.GetProperty("state").GetString() != "running",
            $"{id} get further",
            100
        );
        return run;
    }

    public JsonElement FinishExperiment(string id)
    {
        JsonElement run = WaitForExperiment(id, _ => false);
        Assert.True(run.GetProperty("state").GetString() == "finished", run.ToString());
        return run.GetProperty("results");
    }

    public void Dispose() => http.Dispose();
}
