using System.Globalization;
using System.Text.Json;
using Radio.Channels;
using Radio.Phy;
using Radio.Results;

namespace Radio.Simulation;

/// <summary>A stored run: its settings, and the latest counts at each SNR.</summary>
internal sealed record StoredSimulation(
    string Path,
    SimulationSettings Settings,
    IReadOnlyDictionary<double, SimulationPoint> Points
);

/// <summary>
/// The results file of a simulation, a <see cref="Journal"/>. The header holds what decides each frame's fate. Later lines are
/// either the SNRs and stopping rule, which a resumed run may change, or counts. The last of each kind holds.
/// </summary>
internal sealed class SimulationFile : IDisposable
{
    private const string Format = "radio-simulation";
    private const int Version = 1;

    // The sum over the most shards stays within a long.
    private const long MostBitErrors = long.MaxValue / Shard.MostShards;

    private static readonly TimeSpan SaveInterval = TimeSpan.FromSeconds(2);

    private readonly Journal journal;
    private readonly Dictionary<double, SimulationPoint> saved;
    private long lastSave = Environment.TickCount64;

    private SimulationFile(Journal journal, IReadOnlyDictionary<double, SimulationPoint> earlier)
    {
        this.journal = journal;
        Earlier = earlier;
        saved = new(earlier);
    }

    /// <summary>The counts that the file held when it was opened.</summary>
    public IReadOnlyDictionary<double, SimulationPoint> Earlier { get; }

    /// <summary>Starts the file, or goes on with it if it holds the same run.</summary>
    public static SimulationFile Open(string path, SimulationSettings settings)
    {
        if (Directory.Exists(path))
        {
            throw new BadInputException($"'{path}' is a folder. Name a file for the results.");
        }

        JournalContents? contents = null;
        Journal journal =
            File.Exists(path) && new FileInfo(path).Length > 0
                ? Journal.Resume(path, Format, Version, out contents)
                : Journal.Create(path, Format, Version, Identity.Of(settings));
        try
        {
            StoredSimulation? stored = contents is null ? null : Interpret(path, contents);
            if (
                stored is not null
                && (
                    Difference(stored.Settings, settings) ?? Differing("--shard", stored.Settings.Shard, settings.Shard)
                )
                    is string difference
            )
            {
                throw new BadInputException(
                    $"'{path}' holds another run ({difference}), and results are never overwritten. Choose another file with --out."
                );
            }

            journal.Append(new Extent([.. settings.SnrsDb], settings.Errors, settings.MaxFrames));
            return new(journal, stored?.Points ?? new Dictionary<double, SimulationPoint>());
        }
        catch
        {
            journal.Dispose();
            throw;
        }
    }

    public static StoredSimulation Read(string path) => Interpret(path, Journal.Read(path, Format, Version));

    /// <summary>The first setting that makes the frames of two runs differ, as "--seed 1 against 2"; null if there is none.</summary>
    public static string? Difference(SimulationSettings a, SimulationSettings b) =>
        Differing("--mode", a.Mode, b.Mode)
        ?? Differing("--channel", a.Channel, b.Channel)
        ?? Differing("--seed", a.Seed, b.Seed)
        ?? Differing("--fast", a.Fast, b.Fast)
        ?? Differing("--payload", a.Payload, b.Payload);

    public static string? Differing<T>(string flag, T a, T b) =>
        Equals(a, b)
            ? null
            : string.Create(
                CultureInfo.InvariantCulture,
                $"{flag} {(object?)a ?? "unset"} against {(object?)b ?? "unset"}"
            );

    /// <summary>Saves the counts if they are <paramref name="final"/> or the last save is some time ago.</summary>
    public void Save(SimulationPoint point, bool final)
    {
        if (
            saved.GetValueOrDefault(point.SnrDb).Frames != point.Frames
            && (final || Environment.TickCount64 - lastSave >= SaveInterval.TotalMilliseconds)
        )
        {
            journal.Append(
                new Counts(
                    point.SnrDb,
                    point.Frames,
                    point.Errors,
                    point.BitErrors,
                    point.Frames - point.FramesWithoutBits
                )
            );
            saved[point.SnrDb] = point;
            lastSave = Environment.TickCount64;
        }
    }

    public void Dispose() => journal.Dispose();

    private static StoredSimulation Interpret(string path, JournalContents contents)
    {
        SimulationSettings settings = Journal.Deserialize<Identity>(contents.Header, path).ToSettings(path);
        var points = new Dictionary<double, SimulationPoint>();
        foreach (JsonElement line in contents.Records)
        {
            if (line.TryGetProperty("snrs_db", out _))
            {
                Extent extent = Journal.Deserialize<Extent>(line, path);
                Require(
                    extent.StopErrors is >= 0 and <= SimulationSettings.MostFrames
                        && extent.MaxFrames is > 0 and <= SimulationSettings.MostFrames
                        && extent.SnrsDb.All(double.IsFinite)
                );
                settings = settings with
                {
                    SnrsDb = extent.SnrsDb,
                    Errors = extent.StopErrors,
                    MaxFrames = extent.MaxFrames,
                };
            }
            else
            {
                Counts counts = Journal.Deserialize<Counts>(line, path);
                Require(
                    counts.Errors >= 0
                        && counts.Errors <= counts.Frames
                        && counts.Frames <= SimulationSettings.MostFrames
                        && counts.BitErrors is >= 0 and < MostBitErrors
                        && (ulong)counts.BitFrames <= (ulong)counts.Frames
                );
                points[counts.SnrDb] = new(counts.SnrDb, counts.Frames, counts.Errors)
                {
                    BitErrors = counts.BitErrors,
                    FramesWithoutBits = counts.Frames - counts.BitFrames,
                };
            }
        }

        return new(path, settings, points);

        void Require(bool possible)
        {
            if (!possible)
            {
                throw new BadInputException($"'{path}' is damaged: it holds counts that no run can give.");
            }
        }
    }

    internal sealed record Identity(
        string Mode,
        string Channel,
        long Seed,
        bool Fast,
        string Shard,
        int? Payload = null
    )
    {
        public static Identity Of(SimulationSettings settings) =>
            new(
                settings.Mode.ToString(),
                settings.Channel,
                settings.Seed,
                settings.Fast,
                settings.Shard.ToString(),
                settings.Payload
            );

        public SimulationSettings ToSettings(string path)
        {
            try
            {
                return new()
                {
                    Mode = Phy.Mode.Parse(Mode),
                    Channel = Channel.StartsWith(ChannelFile.Prefix, StringComparison.Ordinal)
                        ? Channel
                        : FadingModel.Parse(Channel)?.Name ?? "awgn",
                    Seed = Seed,
                    Fast = Fast,
                    Shard = Simulation.Shard.Parse(Shard, "shard"),
                    Payload = Payload,
                };
            }
            catch (BadInputException error)
            {
                throw new BadInputException($"'{path}' is damaged: {error.Message}", error);
            }
        }
    }

    internal sealed record Extent(double[] SnrsDb, long StopErrors, long MaxFrames);

    /// <summary>The bit errors are those of the last <paramref name="BitFrames"/> frames.</summary>
    internal sealed record Counts(double SnrDb, long Frames, long Errors, long BitErrors = 0, long BitFrames = 0);
}
