using System.IO.Hashing;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Radio.Results;
using Radio.Simulation.Goodput;

namespace Radio.Experiments.Goodput;

/// <summary>The stored form of <see cref="GoodputSettings"/>: enough to report a measurement and to know it again.</summary>
internal sealed record GoodputPlan(
    IReadOnlyList<string> Arms,
    IReadOnlyList<double> SnrDb,
    string Channel,
    string Layout,
    int CodeLength,
    int Payload,
    int Frames,
    int Runs,
    int WarmUpFrames,
    double IntervalSeconds,
    int FeedbackDelay,
    double FeedbackLoss,
    long Seed
)
{
    private const string RadioChannel = "radio";

    /// <summary>The CRC-32 of the user's channel file, if there is one.</summary>
    public uint? ChannelFileCrc { get; init; }

    internal bool IsOnRadio => Channel == RadioChannel;

    internal bool IsSound =>
        Arms.Count is > 0 and <= GoodputSettings.MostArms
        && Arms.All(arm => arm is not null)
        && SnrDb.Count is > 0 and <= GoodputSettings.MostPoints
        && SnrDb.All(snr => Math.Abs(snr) <= 200)
        && SnrDb.Zip(SnrDb.Skip(1)).All(pair => pair.First < pair.Second);

    public static GoodputPlan Of(GoodputSettings settings) =>
        new(
            settings.Arms,
            settings.SnrsDb,
            settings.Channel.ToString(),
            settings.Layout.Name,
            settings.CodeLength,
            settings.Payload,
            settings.Frames,
            settings.Runs,
            settings.WarmUpFrames,
            settings.Interval,
            settings.FeedbackDelay,
            settings.FeedbackLoss,
            settings.Seed
        )
        {
            ChannelFileCrc = settings.Channel.Fading?.Source is string text
                ? Crc32.HashToUInt32(Encoding.UTF8.GetBytes(text))
                : null,
        };

    /// <summary>On a radio the channel and the interval are not chosen.</summary>
    public static GoodputPlan OnRadio(GoodputSettings settings) =>
        Of(settings) with
        {
            Channel = RadioChannel,
            IntervalSeconds = 0,
            ChannelFileCrc = null,
        };

    /// <summary>Null if the plans are the same.</summary>
    public string? FirstDifference(GoodputPlan wanted)
    {
        JsonObject own = JsonSerializer.SerializeToNode(this, Journal.JsonFormat)!.AsObject();
        JsonObject other = JsonSerializer.SerializeToNode(wanted, Journal.JsonFormat)!.AsObject();
        return own.Concat(other)
            .Select(field => field.Key)
            .Where(key => !JsonNode.DeepEquals(own[key], other[key]))
            .Select(key =>
                $"its {key} is {own[key]?.ToJsonString() ?? "not set"}, not {other[key]?.ToJsonString() ?? "unset"}"
            )
            .FirstOrDefault();
    }
}
