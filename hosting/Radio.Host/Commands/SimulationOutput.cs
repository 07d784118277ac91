using Radio.Host.Cli;
using Radio.Results;
using Radio.Simulation;

namespace Radio.Host.Commands;

/// <summary>
/// What simulate and merge print: the settings as # lines and a row for each point, which plotting programs read as it
/// is.
/// </summary>
internal static class SimulationOutput
{
    private static readonly double[] Targets = [1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6];

    public static void WriteHeader(Terminal terminal, SimulationSettings settings)
    {
        string receiver =
            settings.Fast ? "the radio's demapper and decoders"
            : settings.Mode.Spec.Load is not null ? "exact LLRs, layered LDPC"
            : settings.Mode.Ldpc ? "exact LLRs, sum-product"
            : "exact LLRs, soft Viterbi";
        string stop = settings.Errors == 0 ? "" : $"{settings.Errors} errors or ";
        string shard = settings.Shard == Shard.Whole ? "" : $" in all; this is shard {settings.Shard}";
        terminal.WriteLine($"# mode {settings.Mode}, {FrameSimulator.DataBitsOf(settings)} data bits a frame");
        terminal.WriteLine($"# channel {settings.Channel}, known to the receiver; {receiver}");
        terminal.WriteLine($"# seed {settings.Seed}; each point stops at {stop}{settings.MaxFrames} frames{shard}");
        terminal.WriteLine(
            $"# {"snr_db", 7} {"frames", 13} {"errors", 9} {"fer", 10} {"low_95", 10} {"high_95", 10} {"ber", 10}"
        );
    }

    public static void WritePoint(Terminal terminal, SimulationSettings settings, SimulationPoint point)
    {
        (double rate, double low, double high) = point.ErrorRate;
        double? fer = point.Frames == 0 ? null : rate;
        double? ber = point.BitErrorRate(FrameSimulator.DataBitsOf(settings));
        string rates =
            $"{rate, 10:0.000e+00} {low, 10:0.000e+00} {high, 10:0.000e+00} {ber ?? double.NaN, 10:0.000e+00}";
        terminal.WriteLine($"{point.SnrDb, 9:0.00#} {point.Frames, 13} {point.Errors, 9} {rates}");
        terminal.WriteJson(
            new
            {
                point.SnrDb,
                point.Frames,
                point.Errors,
                Fer = fer,
                FerLow = low,
                FerHigh = high,
                Mode = settings.Mode.ToString(),
                settings.Channel,
                BitErrors = ber is null ? (long?)null : point.BitErrors,
                Ber = ber,
            }
        );
    }

    public static void WriteCrossings(Terminal terminal, IEnumerable<SimulationPoint> points)
    {
        ErrorCount[] curve =
        [
            .. points
                .Where(point => point.Frames > 0)
                .Select(point => new ErrorCount(point.SnrDb, point.Errors, point.Frames)),
        ];
        foreach (double target in terminal.Json ? [] : Targets)
        {
            if (Statistics.SnrAtRate(curve, target) is Estimate snr)
            {
                terminal.WriteLine($"# fer {target:0e+0} at {snr.Value:0.00} dB ({snr.Low:0.00} to {snr.High:0.00})");
                foreach (ErrorCount failing in Statistics.FailingAbove(curve, target))
                {
                    terminal.WriteLine($"#   not counting {failing.SnrDb:0.00#} dB, where errors rise again");
                }
            }
        }
    }
}
