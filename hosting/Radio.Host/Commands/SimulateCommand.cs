using System.CommandLine;
using Radio.Channels;
using Radio.Host.Cli;
using Radio.Input;
using Radio.Phy;
using Radio.Phy.Formats;
using Radio.Simulation;

namespace Radio.Host.Commands;

internal sealed class SimulateCommand : RadioCommand
{
    private const int MillisecondsBetweenNotes = 10_000;

    private readonly Option<string> mode = new("--mode") { Description = "The mode to simulate.", Required = true };
    private readonly Option<string> snr = new("--snr")
    {
        Description = "SNRs in dB: 18, 16,17.5 or 16:0.5:20.",
        Required = true,
    };
    private readonly Option<string> channel = new("--channel")
    {
        Description = "awgn, rayleigh, rician, hiperlan2-a to hiperlan2-e, tgn-b, tgn-d, or file=PATH.",
        DefaultValueFactory = _ => "awgn",
    };
    private readonly Option<string> errors = new("--errors")
    {
        Description = "End a point at this many frame errors; 0 never does.",
        DefaultValueFactory = _ => "100",
    };
    private readonly Option<string> maxFrames = new("--max-frames")
    {
        Description = "End a point at this many frames.",
        DefaultValueFactory = _ => "1e6",
    };
    private readonly Option<string> seed = new("--seed")
    {
        Description = "Decides every random draw.",
        DefaultValueFactory = _ => "1",
    };
    private readonly ThreadsFlag threads = new();
    private readonly Option<string> shard = new("--shard")
    {
        Description = "I/N: run only part I of N, for 'radio merge'.",
    };
    private readonly Option<string> payload = new("--payload")
    {
        Description = "Send the radio's frames with this many bytes, FCS included, in place of the paper's.",
    };
    private readonly Option<bool> fast = new("--fast")
    {
        Description = "Use the radio's demapper and layered LDPC decoder.",
    };
    private readonly Option<string> output = new("--out")
    {
        Description = "Keep the counts in this file. The same command then resumes from it.",
    };

    public SimulateCommand()
        : base("simulate", "Measure frame error rates by Monte Carlo, with an ideal receiver.")
    {
        foreach (
            Option option in (Option[])
                [mode, snr, channel, errors, maxFrames, seed, threads, shard, payload, fast, output]
        )
        {
            Add(option);
        }
    }

    public override Task RunAsync(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        SimulationSettings settings = ReadSettings(arguments);
        string? path = arguments.GetValue(output);
        using SimulationFile? file = path is null ? null : SimulationFile.Open(path, settings);
        if (file is { Earlier.Count: > 0 })
        {
            terminal.Note(
                $"Resuming from '{path}', which holds {file.Earlier.Values.Sum(point => point.Frames)} frames."
            );
        }
        else if (file is null && settings.Shard != Shard.Whole)
        {
            terminal.Warn("'radio merge' needs each shard in a file. Name one with --out.");
        }

        SimulationOutput.WriteHeader(terminal, settings);
        using var status = new StatusLine(terminal, MillisecondsBetweenNotes);
        SimulationPoint latest = default;
        SimulationPoint? written = null;
        try
        {
            SimulationOutput.WriteCrossings(terminal, Simulator.Run(settings, Report, file?.Earlier, stop));
            return Task.CompletedTask;
        }
        catch (OperationCanceledException error)
        {
            file?.Save(latest, final: true);
            string advice = file is null
                ? "With --out FILE, a stopped run can be resumed."
                : "The same command resumes it.";
            throw new RunFailedException($"Stopped at {Describe(latest)}. {advice}", error);
        }

        void Report(SimulationPoint point)
        {
            latest = point;
            file?.Save(point, settings.IsFinished(point));
            if (!settings.IsFinished(point))
            {
                status.Show(Describe(point));
            }
            else if (written != point)
            {
                status.Clear();
                SimulationOutput.WritePoint(terminal, settings, point);
                written = point;
            }
        }
    }

    private static string Describe(SimulationPoint point) =>
        $"{point.SnrDb} dB: {point.Errors} errors in {point.Frames} frames";

    // The paper's HiperLAN/2 results use the 40 MHz layout, so that is the default there.
    private static Mode ReadMode(string text, FadingModel? fading) =>
        fading?.Name.StartsWith("hiperlan2", StringComparison.Ordinal) == true
        && ModeText.Read(text).Format is PasFormat
        && !ModeText.Gives(text, "layout")
            ? Mode.Parse($"{text},layout=ht40")
            : Mode.Parse(text);

    private SimulationSettings ReadSettings(ParseResult arguments)
    {
        FadingModel? fading = FadingModel.Parse(arguments.GetRequiredValue(channel), ChannelFiles.Read);
        var settings = new SimulationSettings
        {
            Mode = ReadMode(arguments.GetRequiredValue(mode), fading),
            SnrsDb =
            [
                .. Quantity
                    .ParseList(
                        arguments.GetRequiredValue(snr),
                        snr.Name,
                        SimulationSettings.LowestSnrDb,
                        SimulationSettings.HighestSnrDb
                    )
                    .Distinct(),
            ],
            Channel = fading?.Name ?? "awgn",
            ChannelOfFile = fading?.Source is null ? null : fading,
            Errors = Integer(errors, 0, SimulationSettings.MostFrames)!.Value,
            MaxFrames = Integer(maxFrames, 1, SimulationSettings.MostFrames)!.Value,
            Seed = Integer(seed, long.MinValue, long.MaxValue)!.Value,
            Threads = threads.Read(arguments),
            Shard = arguments.GetValue(shard) is string part ? Shard.Parse(part, shard.Name) : Shard.Whole,
            Payload = (int?)Integer(payload, Fcs.Length, Mode.MaxPsduLength),
            Fast = arguments.GetValue(fast),
        };

        // A frame that cannot be sent is refused before any file is made.
        _ = new FrameSimulator(settings);
        return settings;

        long? Integer(Option<string> option, long min, long max) =>
            arguments.GetValue(option) is string text ? Quantity.ParseInteger(text, option.Name, min, max) : null;
    }
}
