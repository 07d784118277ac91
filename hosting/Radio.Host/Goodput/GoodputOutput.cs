using Radio.Experiments.Goodput;
using Radio.Host.Cli;

namespace Radio.Host.Goodput;

internal static class GoodputOutput
{
    /// <summary>Writes the report's files into the folder, and its results to the terminal.</summary>
    public static void Publish(GoodputResult result, string folder, Terminal terminal)
    {
        var report = new GoodputReport(result);
        if (report.Summary.Runs == 0)
        {
            throw new RunFailedException(
                "No run has finished for every arm and SNR, so there is nothing to report yet."
            );
        }

        report.WriteFiles(folder);
        terminal.WriteJson(report.ToJson(Terminal.JsonFormat));
        foreach (string line in report.LinkLines)
        {
            terminal.WriteLine(line);
        }

        terminal.WriteLine("Goodput in Mbit/s, and frames lost:");
        terminal.WriteTable(report.Curves.Headers, report.Curves.Rows);
        foreach (string sentence in report.GainSentences)
        {
            terminal.WriteLine(sentence);
        }

        foreach (string warning in report.Warnings)
        {
            terminal.Warn(warning);
        }

        terminal.Note($"The report is {Path.Combine(folder, GoodputReport.PageFile)}");
    }
}
