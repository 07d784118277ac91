using System.Text.Json.Nodes;
using Radio.Experiments;
using Radio.Host.Cli;
using Radio.Simulation;

namespace Radio.Host.Commands;

/// <summary>Runs a study's values, or a shard of them, and prints and reports them.</summary>
internal sealed class StudyRun(Study study, string folder, Terminal terminal)
{
    public void Run(Shard shard, ExperimentOptions options, ExperimentConsole console, CancellationToken stop)
    {
        (string key, IReadOnlyList<string> values) = study.Variation;
        foreach (int index in study.ValuesOf(shard))
        {
            string prefix = $"{key}={values[index]} ({index + 1} of {values.Count}): ";
            ExperimentResult result = console.Run(
                progress => study.Run(index, folder, options with { Progress = progress }, stop),
                prefix
            );
            Print(values[index], ExperimentSummary.Of(result));
        }

        var report = new StudyReport(study, study.Read(folder));
        report.WriteFiles(folder);
        TextTable table = report.ToTable();
        terminal.WriteTable(table.Headers, table.Rows);
        terminal.Note($"The study is {Path.Combine(folder, StudyReport.PageFile)}");
        if (report.Missing > 0)
        {
            terminal.Note(
                $"{report.Missing} of {values.Count} values have not finished. --resume without --shard runs them and reports all."
            );
        }
    }

    private void Print(string value, ExperimentSummary summary)
    {
        JsonNode json = JsonNode.Parse(summary.ToJson())!;
        json["varied"] = new JsonObject { ["key"] = study.Variation.Key, ["value"] = value };
        terminal.WriteJson(json);
        foreach (string warning in summary.Warnings)
        {
            terminal.Warn($"{study.Variation.Key}={value}: {warning}");
        }
    }
}
