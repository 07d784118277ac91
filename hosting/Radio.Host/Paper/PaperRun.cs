using Radio.Results;
using Radio.Simulation;

namespace Radio.Host.Paper;

/// <summary>What decides the counts of a run. It heads the journal.</summary>
/// <param name="Errors">Frame errors at each point of the curves whose gains the paper states; the others get half.</param>
/// <param name="TargetFer">The frame error rate at which curves are compared.</param>
/// <param name="Seed">Seeds every simulation.</param>
internal sealed record PaperSettings(int Errors, double TargetFer, long Seed)
{
    public static PaperSettings Full { get; } = new(300, 1e-3, 1);

    public static PaperSettings Quick { get; } = Full with { Errors = 30 };

    /// <summary>A fading curve falls slowly, so the same accuracy in dB takes more errors.</summary>
    public int ErrorsFor(PaperCurve curve) =>
        curve.IsFading ? 2 * Errors
        : PaperCurves.Gains.Any(gain => gain.Baseline == curve || gain.Shaped == curve) ? Errors
        : Errors / 2;
}

/// <summary>
/// A finished point. <c>radio simulate</c> gives the same counts from its mode, channel, SNR and errors, and the run's
/// seed.
/// </summary>
internal sealed record PaperPoint(string Mode, string Channel, double SnrDb, long Frames, long Errors)
{
    public ErrorCount Count() => new(SnrDb, Errors, Frames);
}

/// <summary>Runs the paper's simulations into a folder. Each finished point is kept there, so a stopped run goes on where it was.</summary>
internal sealed class PaperRun : IDisposable
{
    public const string JournalName = "points.jsonl";

    private const string Format = "radio-paper";
    private const int Version = 1;

    // A point that has not found its errors by the time it should have this many times over is far below the target.
    private const int Patience = 4;

    private readonly PaperSettings settings;
    private readonly Journal journal;
    private readonly List<PaperPoint> points = [];

    public PaperRun(string folder, PaperSettings settings)
    {
        this.settings = settings;
        string path = Path.Combine(OutputFiles.MakeFolder(folder), JournalName);
        if (new FileInfo(path) is not { Exists: true, Length: > 0 })
        {
            OutputFiles.RefuseExisting(folder, PaperReport.FileNames);
            journal = Journal.Create(path, Format, Version, settings);
            return;
        }

        journal = Journal.Resume(path, Format, Version, out JournalContents contents);
        try
        {
            Load(contents, path);
        }
        catch (BadInputException)
        {
            journal.Dispose();
            throw;
        }
    }

    public int FinishedPoints => points.Count;

    /// <summary>Simulates what is missing. <paramref name="progress"/> hears of each new point, and of the number of its curve.</summary>
    public PaperResults Complete(int threads, Action<int, PaperPoint>? progress, CancellationToken cancel)
    {
        var curves = new Dictionary<PaperCurve, IReadOnlyList<ErrorCount>>();
        foreach ((int number, PaperCurve curve) in PaperCurves.All.Index())
        {
            curves[curve] = CrossingSearch.Run(curve, settings.TargetFer, snrDb =>
            {
                string mode = curve.Mode.ToString();
                PaperPoint? point = points.Find(known =>
                    (known.Mode, known.Channel, known.SnrDb) == (mode, curve.Channel, snrDb)
                );
                if (point is null)
                {
                    point = Simulate(curve, snrDb, settings, threads, cancel);
                    journal.Append(point);
                    points.Add(point);
                    progress?.Invoke(number, point);
                }

                return point.Count();
            });
        }

        return new PaperResults(settings, curves, points);
    }

    public void Dispose() => journal.Dispose();

    internal static PaperPoint Simulate(
        PaperCurve curve,
        double snrDb,
        PaperSettings settings,
        int threads,
        CancellationToken cancel
    )
    {
        int errors = settings.ErrorsFor(curve);
        var simulation = new SimulationSettings
        {
            Mode = curve.Mode,
            Channel = curve.Channel,
            SnrsDb = [snrDb],
            Errors = errors,
            MaxFrames = (long)(Patience * errors / settings.TargetFer),
            Seed = settings.Seed,
            Threads = threads,
        };
        SimulationPoint result = Simulator.Run(simulation, cancel).Single();
        return new PaperPoint(curve.Mode.ToString(), curve.Channel, snrDb, result.Frames, result.Errors);
    }

    private void Load(JournalContents contents, string path)
    {
        PaperSettings stored = Journal.Deserialize<PaperSettings>(contents.Header, path);
        if (stored != settings)
        {
            string flags =
                $"{(stored.Errors == PaperSettings.Quick.Errors ? "with" : "without")} --quick and with --seed {stored.Seed}";
            throw new BadInputException(
                $"'{path}' holds a run with other settings. Resume it {flags}, or choose another folder with --out."
            );
        }

        points.AddRange(contents.Records.Select(record => Journal.Deserialize<PaperPoint>(record, path)));
        if (points.Any(point => point.Frames < 1 || point.Errors < 0 || point.Errors > point.Frames))
        {
            throw new BadInputException($"'{path}' is damaged: a point has impossible counts.");
        }
    }
}
