using System.CommandLine;
using System.Globalization;
using Radio.Host.Cli;
using Radio.Host.Speed;
using Radio.Input;
using Radio.Phy;

namespace Radio.Host.Commands;

internal sealed class BenchCommand : RadioCommand
{
    private static readonly string[] UsualModes =
    [
        "legacy-6",
        "legacy-54",
        "legacy-54,shaper=ess,rate=2",
        "ht20-mcs7",
        "ht40-mcs7",
        "ht40-mcs7,code=ldpc",
        "pas",
        "pas,code=ldpc",
        "pas,layout=ht40,rate=2.25",
        "pas,layout=ht40,code=ldpc,rate=2.25",
    ];

    private readonly Option<string[]> modes = new("--mode")
    {
        Description = "A mode to time; repeat it for more. Default: ten usual ones.",
    };
    private readonly Option<string> payload = new("--payload")
    {
        Description = "Bytes in a frame, FCS included.",
        DefaultValueFactory = _ => "1500",
    };
    private readonly Option<string> snr = new("--snr")
    {
        Description = "SNR in dB. Frames near a mode's limit take longer to decode.",
        DefaultValueFactory = _ => "30",
    };
    private readonly Option<string> seconds = new("--seconds")
    {
        Description = "CPU time for each mode, 0.01 to 60.",
        DefaultValueFactory = _ => "0.4",
    };

    public BenchCommand()
        : base(
            "bench",
            "Show which modes this PC sends and receives in real time, and which instruction set is in use."
        )
    {
        foreach (Option option in new Option[] { modes, payload, snr, seconds })
        {
            Options.Add(option);
        }
    }

    public override Task RunAsync(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        Mode[] chosen =
        [
            .. (arguments.GetValue(modes) is { Length: > 0 } typed ? typed : UsualModes).Select(Mode.Parse),
        ];
        int length = (int)
            Quantity.ParseInteger(arguments.GetValue(payload)!, payload.Name, Fcs.Length + 1, Mode.MaxPsduLength);
        double snrDb = Quantity.Parse(arguments.GetValue(snr)!, snr.Name, -20, 100);
        TimeSpan cpuTime = TimeSpan.FromSeconds(Quantity.Parse(arguments.GetValue(seconds)!, seconds.Name, 0.01, 60));

        // A frame that does not fit is refused before any time is spent.
        Array.ForEach(chosen, mode => Transmitter.SampleCount(mode, length));

        Machine machine = Machine.Current;
        terminal.WriteLine(machine.ToString());
        terminal.WriteLine(
            string.Create(
                CultureInfo.InvariantCulture,
                $"{length}-byte frames, {FrameStream.Gap} samples apart, at {snrDb} dB. Speeds are million samples a CPU-second."
            )
        );
        var speeds = new List<ModeSpeed>();
        foreach (Mode mode in chosen)
        {
            speeds.Add(ModeSpeed.Measure(mode, length, snrDb, cpuTime, stop));
            WriteJson(terminal, speeds[^1], machine);
        }

        terminal.WriteTable(
            ["Mode", "Needs", "Transmit", "Receive", "Delivered", "Real time"],
            speeds.Select(speed => Row(speed, machine))
        );
        if (speeds.Any(speed => speed.Delivered < speed.Sent))
        {
            terminal.Warn("some frames were lost at this SNR, so those speeds include failed decoding.");
        }

        return Task.CompletedTask;
    }

    private static string Millions(double rate) =>
        (rate / 1e6).ToString(rate < 10e6 ? "F1" : "F0", CultureInfo.InvariantCulture);

    private static string[] Row(ModeSpeed speed, Machine machine) =>
        [
            speed.Mode.ToString(),
            Millions(speed.Mode.Bandwidth),
            Millions(speed.TransmitRate),
            Millions(speed.ReceiveRate),
            $"{speed.Delivered}/{speed.Sent}",
            speed.Verdict(machine.Cores) switch
            {
                RealTime.OneCore => "yes",
                RealTime.SeveralCores => "on several cores",
                _ => "no",
            },
        ];

    private static void WriteJson(Terminal terminal, ModeSpeed speed, Machine machine) =>
        terminal.WriteJson(
            new
            {
                Mode = speed.Mode.ToString(),
                SampleRate = speed.Mode.Bandwidth,
                TransmitRate = Math.Round(speed.TransmitRate),
                ReceiveRate = Math.Round(speed.ReceiveRate),
                speed.Sent,
                speed.Delivered,
                RealTime = speed.Verdict(machine.Cores),
                Machine = machine,
            }
        );
}
