using System.Net;
using System.Text.Json;
using Radio.Link;
using Radio.Results;

namespace Radio.Experiments;

/// <summary>A session with the daemon that takes the other role. It sends heartbeats until it is disposed.</summary>
internal sealed class PeerClient : IDisposable
{
    private const int LongestAnswer = 1 << 20;
    private static readonly TimeSpan OpeningTime = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan AnswerTime = TimeSpan.FromSeconds(10);

    private readonly PeerAddress address;
    private readonly HttpClient http;
    private readonly CancellationTokenSource ended = new();
    private readonly Task beating;
    private volatile PeerPulse pulse = new(0, 0, false);
    private volatile Exception? failure;

    /// <summary>Asks the daemon to take <paramref name="role"/>.</summary>
    public PeerClient(PeerAddress address, ExperimentPlan plan, ExperimentRole role, CancellationToken cancel)
    {
        this.address = address;

        // The token goes to this address and nowhere else.
        var handler = new SocketsHttpHandler
        {
            UseProxy = false,
            AllowAutoRedirect = false,
            ConnectTimeout = AnswerTime,
        };
        http = new(handler) { Timeout = Timeout.InfiniteTimeSpan, MaxResponseContentBufferSize = LongestAnswer };
        try
        {
            var request = new PeerRequest(
                PeerProtocol.Version,
                role,
                plan.WithoutLink().ToJson(),
                plan.Width,
                plan.Radio.Frequency
            );
            Offer = Exchange<PeerOffer>(HttpMethod.Post, PeerProtocol.Route, request, OpeningTime, cancel);
        }
        catch
        {
            http.Dispose();
            throw;
        }

        beating = Worker.Start("peer heartbeat", Beat);
    }

    public PeerOffer Offer { get; }

    /// <summary>The latest news. It says stopped once the peer no longer answers.</summary>
    public PeerPulse Pulse => pulse;

    private string Session => $"{PeerProtocol.Route}/{Uri.EscapeDataString(Offer.Id)}";

    /// <summary>The plan on the peer's frequency, and no higher than its back-off allows.</summary>
    public ExperimentPlan Fit(ExperimentPlan plan) =>
        (
            plan with
            {
                BackOffDb = Math.Clamp(Offer.BackOffDb, plan.BackOffDb, 100),
                Radio = plan.Radio with
                {
                    Frequency = plan.Radio.Frequency ?? (plan.NamesDevice ? RoundedFrequency : null),
                },
            }
        ).Validate();

    // Synthesisers report a fraction of a hertz off.
    private double? RoundedFrequency => Offer.Station.Frequency is double exact ? Math.Round(exact) : null;

    public void RequireBursts()
    {
        if (!Offer.Bursts)
        {
            throw new RunFailedException($"The daemon at {address} cannot measure goodput. Update Radio there.");
        }
    }

    public StationRecord Named(StationRecord station) => station with { Peer = address.ToString() };

    /// <summary>A call may last as long as its block, so only a failed heartbeat ends it.</summary>
    public T Call<T>(string name, object? body, CancellationToken cancel)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancel, ended.Token);
        try
        {
            return Exchange<T>(HttpMethod.Post, $"{Session}/{name}", body, Timeout.InfiniteTimeSpan, either.Token);
        }
        catch (OperationCanceledException) when (failure is Exception lost)
        {
            throw new RunFailedException(lost.Message, lost);
        }
    }

    public RunFailedException Nonsense() =>
        new($"The peer {address} gave an answer that makes no sense. Is it a Radio daemon?");

    /// <summary>Ends the session, which stops the peer's transmitter. If that cannot be said, its lease runs out.</summary>
    public void Dispose()
    {
        ended.Cancel();
        beating.Join();
        try
        {
            if (failure is null)
            {
                Exchange<JsonElement>(HttpMethod.Delete, Session, null, AnswerTime, CancellationToken.None);
            }
        }
        catch (Exception error) when (error is RunFailedException or BadInputException) { }

        http.Dispose();
        ended.Dispose();
    }

    private void Beat()
    {
        try
        {
            do
            {
                pulse = Exchange<PeerPulse>(
                    HttpMethod.Post,
                    $"{Session}/{PeerProtocol.Heartbeat}",
                    null,
                    AnswerTime,
                    ended.Token
                );
            } while (!ended.Token.WaitHandle.WaitOne(PeerProtocol.HeartbeatInterval));
        }
        catch (Exception error) when (!ended.IsCancellationRequested)
        {
            failure = error;
            pulse = pulse with { Stopped = true };
            ended.Cancel();
        }
    }

    private T Exchange<T>(HttpMethod method, string path, object? body, TimeSpan patience, CancellationToken cancel)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        using var request = new HttpRequestMessage(method, new Uri(address.Url, path));
        request.Headers.Authorization = address.Token is null ? null : new("Bearer", address.Token);
        request.Content = new StringContent(JsonSerializer.Serialize(body ?? new { }, Journal.JsonFormat));
        request.Content.Headers.ContentType = new("application/json");
        limit.CancelAfter(patience);
        try
        {
            using HttpResponseMessage response = http.Send(request, limit.Token);
            using Stream answer = response.Content.ReadAsStream(limit.Token);
            return response.IsSuccessStatusCode
                ? JsonSerializer.Deserialize<T>(answer, Journal.JsonFormat) ?? throw Nonsense()
                : throw Refusal(response.StatusCode, path, answer);
        }
        catch (Exception error)
            when (error is HttpRequestException or IOException or OperationCanceledException or ObjectDisposedException)
        {
            // A blocking call that is cancelled while its answer comes in finds that answer disposed.
            cancel.ThrowIfCancellationRequested();
            string cause = error is OperationCanceledException or ObjectDisposedException
                ? "it does not answer"
                : error.GetBaseException().Message.TrimEnd('.');
            throw new RunFailedException($"Cannot reach the peer {address}: {cause}.", error);
        }
        catch (JsonException)
        {
            throw Nonsense();
        }
    }

    private Exception Refusal(HttpStatusCode status, string path, Stream answer)
    {
        string reason = JsonSerializer.Deserialize<PeerError>(answer, Journal.JsonFormat)?.Error
            ?? $"status {(int)status}.";
        return status switch
        {
            HttpStatusCode.Unauthorized => new BadInputException(
                $"The peer {address} wants its token, and {(address.Token is null ? "none" : "another")} was given. Set RADIO_TOKEN."
            ),
            HttpStatusCode.NotFound when path == PeerProtocol.Route => new RunFailedException(
                $"The daemon at {address} cannot be a peer. Update Radio there."
            ),
            HttpStatusCode.BadRequest or HttpStatusCode.Forbidden => new BadInputException(
                $"The peer {address} refuses: {reason}"
            ),
            _ => new RunFailedException($"The peer {address} says: {reason}"),
        };
    }

    private sealed record PeerError(string Error);
}
