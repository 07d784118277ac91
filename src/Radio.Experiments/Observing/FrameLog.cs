using System.Globalization;
using System.Text;
using Radio.Results;

namespace Radio.Experiments;

/// <summary>A CSV with a row for each frame of the sweep that was sent, whether or not anything of it arrived.</summary>
internal sealed class FrameLog
{
    public const int MostFramesOfPoint = 4_000_000;

    private const string Header = "point,level_db,turn,arm,detected,delivered,bit_errors,snr_db,evm_db";

    private readonly string path;
    private readonly FrameSchedule schedule;

    public FrameLog(string path, ExperimentResult result)
    {
        this.path = path;
        schedule = new(result.GivenPlan);
        KeepFinished(result);
    }

    /// <summary>Starts the file, or takes out the rows of points that will be measured again.</summary>
    public void KeepFinished(ExperimentResult result)
    {
        HashSet<string> finished =
        [
            .. result.FinishedLevels.Select(level => level.ToString(CultureInfo.InvariantCulture)),
        ];
        IEnumerable<string> earlier = File.Exists(path) ? File.ReadLines(path).Skip(1) : [];
        Writing(() =>
        {
            string draft = path + ".part";
            using (var file = new StreamWriter(draft) { NewLine = "\n" })
            {
                file.WriteLine(Header);
                foreach (
                    string row in earlier.Where(row =>
                        row.Split(',') is [_, var level, _, _, _, _, _, _, _] && finished.Contains(level)
                    )
                )
                {
                    file.WriteLine(row);
                }
            }

            File.Move(draft, path, overwrite: true);
        });
    }

    /// <summary>Refuses a log that cannot be kept, before anything is sent.</summary>
    public static void Check(string path, ExperimentPlan plan, ExperimentRole role, bool resume)
    {
        bool taken =
            Directory.Exists(path)
            || (File.Exists(path) && !(resume && File.ReadLines(path).FirstOrDefault() == Header));
        string? mistake = role switch
        {
            ExperimentRole.Transmit => "it lists what was received, so it belongs on the receiving side.",
            _ when path is "" or "-" => "name a file.",
            _ when taken => $"'{path}' already exists, and results are never overwritten.",
            _ when (long)plan.FramesPerPoint * plan.Arms.Count > MostFramesOfPoint =>
                $"a point may have {MostFramesOfPoint} frames over all arms.",
            _ => null,
        };
        if (mistake is not null)
        {
            throw new BadInputException($"--frame-log: {mistake}");
        }
    }

    /// <summary>Adds a point's rows, in the order sent. Call it before the point is stored.</summary>
    /// <param name="index">The point's place in the sweep, from 0.</param>
    /// <param name="block">Its block in the schedule.</param>
    /// <param name="point">Its counts.</param>
    /// <param name="heard">The frames of it that were heard.</param>
    public void Add(int index, long block, PointRecord point, IReadOnlyList<HeardFrame> heard)
    {
        var found = new Dictionary<(int Turn, int Arm), HeardFrame>();
        foreach (HeardFrame frame in heard.Where(frame => frame.Delivered).Concat(heard))
        {
            found.TryAdd((frame.Turn, frame.Arm), frame);
        }

        Writing(() =>
        {
            using var file = new StreamWriter(path, append: true, new UTF8Encoding(false));
            int[] order = new int[point.Arms.Count];
            for (int turn = 0; turn < point.Sent; turn++)
            {
                schedule.Order(block, turn, order);
                foreach (int arm in order)
                {
                    string fate = found.TryGetValue((turn, arm), out HeardFrame frame) ? Cells(frame) : "0,0,,,";
                    file.Write(FormattableString.Invariant($"{index + 1},{point.LevelDb},{turn},{arm + 1},{fate}\n"));
                }
            }
        });
    }

    private static string Cells(HeardFrame frame) =>
        FormattableString.Invariant(
            $"1,{(frame.Delivered ? 1 : 0)},{frame.BitErrors},{frame.SnrDb:0.00},{frame.EvmDb:0.00}"
        );

    private void Writing(Action write)
    {
        try
        {
            write();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new RunFailedException($"Cannot write the frame log '{path}': {OutputFiles.Cause(error)}.", error);
        }
    }
}
