using Radio.Experiments;
using Radio.Host.Cli;

namespace Radio.Host.Commands;

/// <summary>How experiment and report print a run.</summary>
internal static class ExperimentOutput
{
    public static void Print(ExperimentSummary summary, Terminal terminal, bool tables)
    {
        if (terminal.Json)
        {
            terminal.Output.WriteLine(summary.ToJson());
        }

        if (tables)
        {
            terminal.WriteLine(Terminal.OneLine($"Link: {summary.Link}"));
            foreach (StationRecord station in summary.Radios)
            {
                terminal.WriteLine(Terminal.OneLine($"  {station.Text}"));
            }

            if (summary.Measurement.Count > 0)
            {
                Write(ResultTables.Measurement(summary));
            }

            Write(ResultTables.Arms(summary));
            if (summary.Role != ExperimentRole.Transmit)
            {
                Write(ResultTables.Points(summary, intervals: true));
            }

            foreach (GainSummary gain in summary.Gains)
            {
                terminal.WriteLine(
                    $"Gain of {gain.Mode} at a frame error rate of {gain.TargetFer:0.#####}: {gain.Text()}"
                );
                terminal.WriteLine($"  with an ideal receiver: {gain.IdealText()}");
                foreach (string note in gain.Notes())
                {
                    terminal.WriteLine($"  {note}");
                }
            }
        }

        foreach (string warning in summary.Warnings)
        {
            terminal.Warn(warning);
        }

        void Write(TextTable table) => terminal.WriteTable(table.Headers, table.Rows);
    }
}
