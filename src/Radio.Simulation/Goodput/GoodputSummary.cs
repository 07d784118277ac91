using MathNet.Numerics.Distributions;

namespace Radio.Simulation.Goodput;

/// <summary>The curves and gains of the runs that every arm has finished at every SNR. Its fields are those of the JSON.</summary>
internal sealed record GoodputSummary(IReadOnlyList<ArmCurve> Arms, IReadOnlyList<GoodputGain> Gains, int Runs)
{
    /// <param name="arms">Their names, the baseline's first.</param>
    /// <param name="snrsDb">Of each point.</param>
    /// <param name="tallies">In any order.</param>
    public static GoodputSummary Of(
        IReadOnlyList<string> arms,
        IReadOnlyList<double> snrsDb,
        IEnumerable<RunTally> tallies
    )
    {
        RunTally[][] runs =
        [
            .. tallies
                .OrderBy(tally => (tally.Run, tally.Arm, tally.Point))
                .GroupBy(tally => tally.Run, (_, run) => run.ToArray())
                .Where(run => run.Length == arms.Count * snrsDb.Count),
        ];
        if (runs.Length == 0)
        {
            return new([], [], 0);
        }

        var table = new TallyTable(runs, snrsDb);
        return new(
            [.. arms.Select((name, arm) => table.CurveOf(name, arm))],
            [.. arms.Index().Skip(1).Select(arm => table.GainOf(arm.Item, arm.Index))],
            runs.Length
        );
    }

    // Frames of one run share their fading, so the runs are the independent trials. Intervals come from leaving out each
    // in turn, which keeps the arms paired.
    private sealed class TallyTable(RunTally[][] runs, IReadOnlyList<double> snrsDb)
    {
        private const int None = -1;

        private readonly (double Goodput, double Frames)[] totals =
        [
            .. Enumerable
                .Range(0, runs[0].Length)
                .Select(cell => (runs.Sum(run => run[cell].GoodputSum), runs.Sum(run => (double)run[cell].Frames))),
        ];

        public ArmCurve CurveOf(string name, int arm)
        {
            RunTally[] own = [.. runs.SelectMany(run => run).Where(tally => tally.Arm == arm)];
            double power = own.Sum(tally => tally.PowerSum) / own.Sum(tally => (double)tally.Frames);
            return new(
                name,
                [.. Enumerable.Range(0, snrsDb.Count).Select(point => PointOf(arm, point))],
                Decibels.FromPower(power)
            );
        }

        public GoodputGain GainOf(string name, int arm)
        {
            double? Gain(int without) => Curve(arm, without).GainOver(Curve(0, without));
            double? gain = Gain(None);
            double? reach = gain is null ? null : Reach(Gain);
            (double From, double To)? shared = Curve(arm, None).Shared(Curve(0, None));
            return new(name, gain, gain - reach, gain + reach, shared?.From / 1e6, shared?.To / 1e6);
        }

        private GoodputPoint PointOf(int arm, int point)
        {
            RunTally[] own = [.. runs.Select(run => run[arm * snrsDb.Count + point])];
            long frames = own.Sum(tally => (long)tally.Frames);
            double mean = Goodput(arm, point, None) / 1e6;
            double? reach = Reach(without => Goodput(arm, point, without) / 1e6);
            double? low = reach is null ? null : Math.Max(0, mean - reach.Value);
            return new(snrsDb[point], mean, own.Sum(tally => (double)tally.Lost) / frames, frames, low, mean + reach);
        }

        private GoodputCurve Curve(int arm, int without) =>
            new(snrsDb.Select((snrDb, point) => (snrDb, Goodput(arm, point, without))));

        private double Goodput(int arm, int point, int without)
        {
            int cell = arm * snrsDb.Count + point;
            RunTally? left = without == None ? null : runs[without][cell];
            return (totals[cell].Goodput - (left?.GoodputSum ?? 0)) / (totals[cell].Frames - (left?.Frames ?? 0));
        }

        // Half of the jackknife's 95 % interval.
        private double? Reach(Func<int, double?> estimateWithout)
        {
            int count = runs.Length;
            double?[] estimates = count < 2 ? [null] : [.. Enumerable.Range(0, count).Select(estimateWithout)];
            if (estimates.Contains(null))
            {
                return null;
            }

            double mean = estimates.Average()!.Value;
            double variance = estimates.Sum(value => Math.Pow(value!.Value - mean, 2)) * (count - 1) / count;
            return StudentT.InvCDF(0, 1, count - 1, 0.975) * Math.Sqrt(variance);
        }
    }
}

/// <param name="Name">The arm's.</param>
/// <param name="Points">By SNR.</param>
/// <param name="PowerDb">The mean power of its samples, over the nominal.</param>
internal sealed record ArmCurve(string Name, IReadOnlyList<GoodputPoint> Points, double PowerDb)
{
    public GoodputCurve ToCurve() => new(Points.Select(point => (point.SnrDb, point.GoodputMbps)));
}

internal sealed record GoodputPoint(
    double SnrDb,
    double GoodputMbps,
    double Fer,
    long Frames,
    double? LowMbps,
    double? HighMbps
);

/// <summary>The mean over the goodputs from and to which both curves reach; nulls if they share none.</summary>
internal sealed record GoodputGain(
    string Name,
    double? GainDb,
    double? LowDb,
    double? HighDb,
    double? FromMbps,
    double? ToMbps
);
