using System.Diagnostics.CodeAnalysis;
using Radio.Experiments;

namespace Radio.Native;

/// <summary>The results of an experiment, worked out from its record as <c>radio report</c> does.</summary>
internal sealed class StoredExperiment : INativeObject
{
    private readonly string summary;

    // The record holds its plan, whose keys are found by reflection.
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicProperties, typeof(PlanOptions))]
    public StoredExperiment(string json)
    {
        var options = new OpenOptions(json, "experiment", "path");
        StoredJson.Prepare();
        summary = Experiment.Load(options.Text("path") ?? throw options.Missing("path")).ToJson();
    }

    public string Describe() => summary;
}
