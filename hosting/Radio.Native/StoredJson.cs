using System.Text.Json;
using System.Text.Json.Serialization;
using Radio.Experiments;
using Radio.Experiments.Goodput;
using Radio.Results;
using Radio.Simulation;
using Radio.Simulation.Goodput;

namespace Radio.Native;

/// <summary>
/// Native code cannot make readers of JSON while it runs, so those for the lines of results files are compiled in.
/// </summary>
[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(ExperimentHeader))]
[JsonSerializable(typeof(ResultLine))]
[JsonSerializable(typeof(ExperimentSummary))]
[JsonSerializable(typeof(SimulationFile.Identity))]
[JsonSerializable(typeof(SimulationFile.Extent))]
[JsonSerializable(typeof(SimulationFile.Counts))]
[JsonSerializable(typeof(GoodputStore.Header))]
[JsonSerializable(typeof(RunTally))]
[JsonSerializable(typeof(RadioStretch))]
[JsonSerializable(typeof(GoodputSummary))]
internal sealed partial class StoredJson : JsonSerializerContext
{
    private static readonly Lazy<JsonSerializerOptions> Prepared = new(() =>
    {
        JsonSerializerOptions format = Journal.JsonFormat;
        format.TypeInfoResolver = Default;
        format.Converters.Insert(0, ByName<ExperimentRole>());
        format.Converters.Insert(0, ByName<DriveBound>());
        return new(format) { DefaultIgnoreCondition = JsonIgnoreCondition.Never };
    });

    /// <summary>The format of results files, with nulls written out as --json writes them.</summary>
    public static JsonSerializerOptions WithNulls => Prepared.Value;

    /// <summary>Hands the readers to <see cref="Journal"/>. Call it before reading any results.</summary>
    public static void Prepare() => _ = Prepared.Value;

    private static JsonStringEnumConverter<T> ByName<T>()
        where T : struct, Enum => new(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false);
}
