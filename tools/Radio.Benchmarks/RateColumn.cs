using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;

namespace Radio.Benchmarks;

/// <summary>Turns the time of one run into samples, bits or frames a second.</summary>
internal sealed class RateColumn : IColumn
{
    public string Id => nameof(RateColumn);

    public string ColumnName => "Rate";

    public string Legend => "Work a second of wall time";

    public bool AlwaysShow => true;

    public ColumnCategory Category => ColumnCategory.Custom;

    public int PriorityInCategory => 0;

    public bool IsNumeric => true;

    public UnitType UnitType => UnitType.Dimensionless;

    public static string Format(double rate, string unit) =>
        rate < 1e6 ? $"{rate:F0} {unit}" : $"{rate / 1e6:F1} M {unit}";

    public string GetValue(Summary summary, BenchmarkCase benchmarkCase)
    {
        Catalogue.Entry entry = Catalogue.Find(
            benchmarkCase.Descriptor.Type.Name,
            (string)benchmarkCase.Parameters[nameof(Suite.Case)]
        );
        return summary[benchmarkCase]?.ResultStatistics?.Mean is double nanoseconds
            ? Format(entry.Prepare().Units * 1e9 / nanoseconds, entry.Unit)
            : "failed";
    }

    public string GetValue(Summary summary, BenchmarkCase benchmarkCase, SummaryStyle style) =>
        GetValue(summary, benchmarkCase);

    public bool IsAvailable(Summary summary) => true;

    public bool IsDefault(Summary summary, BenchmarkCase benchmarkCase) => false;
}
