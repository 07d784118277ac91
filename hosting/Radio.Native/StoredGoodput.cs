using System.Text.Json.Nodes;
using Radio.Experiments.Goodput;

namespace Radio.Native;

/// <summary>The results of <c>radio goodput</c>, with the warnings that it prints beside them.</summary>
internal sealed class StoredGoodput : INativeObject
{
    private readonly string summary;

    public StoredGoodput(string json)
    {
        var options = new OpenOptions(json, "goodput measurement", "path");
        StoredJson.Prepare();
        var report = new GoodputReport(GoodputStore.Load(options.Text("path") ?? throw options.Missing("path")));
        JsonNode fields = report.ToJson(StoredJson.WithNulls);
        fields["warnings"] = new JsonArray([.. report.Warnings.Select(warning => (JsonNode)warning)]);
        summary = fields.ToJsonString();
    }

    public string Describe() => summary;
}
