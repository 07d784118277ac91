using System.Text.Json.Nodes;
using Radio.Simulation;

namespace Radio.Native;

/// <summary>The stored counts of a simulation or of its shards, added up as <c>radio merge</c> does.</summary>
internal sealed class MergedSimulation : INativeObject
{
    private readonly SimulationSettings settings;
    private readonly IReadOnlyList<SimulationPoint> points;
    private readonly string? lacking;

    public MergedSimulation(string json)
    {
        var options = new OpenOptions(json, "simulation", "paths", "partial");
        string[] paths = options.Items("paths") is [_, ..] given ? given : throw options.Missing("paths");
        StoredJson.Prepare();
        (settings, points, lacking) = ShardMerge.Merge([.. paths.Select(SimulationFile.Read)]);
        if (!options.Switch("partial") && lacking is not null)
        {
            throw new BadInputException($"{lacking} Run them, or set partial to see the counts so far.");
        }
    }

    public string Describe()
    {
        int dataBits = FrameSimulator.DataBitsOf(settings);
        return new JsonObject
        {
            ["mode"] = settings.Mode.ToString(),
            ["channel"] = settings.Channel,
            ["lacking"] = lacking,
            ["points"] = new JsonArray([.. points.Select(point => Describe(point, dataBits))]),
        }.ToJsonString();
    }

    private static JsonObject Describe(SimulationPoint point, int dataBits)
    {
        (double rate, double low, double high) = point.ErrorRate;
        return new()
        {
            ["snr_db"] = point.SnrDb,
            ["frames"] = point.Frames,
            ["errors"] = point.Errors,
            ["fer"] = point.Frames == 0 ? null : rate,
            ["fer_low"] = low,
            ["fer_high"] = high,
            ["ber"] = point.BitErrorRate(dataBits),
        };
    }
}
