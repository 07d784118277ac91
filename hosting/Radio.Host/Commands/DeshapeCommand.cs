using System.CommandLine;
using Radio.Files;
using Radio.Files.Capture;
using Radio.Host.Cli;
using Radio.Phy;
using Radio.Phy.Formats;

namespace Radio.Host.Commands;

internal sealed class DeshapeCommand : RadioCommand
{
    private readonly Argument<string> file = new("FILE")
    {
        Description = "A pcap or pcapng capture, or - for standard input.",
    };
    private readonly Option<bool> hex = new("--hex") { Description = "FILE is a list of PSDUs in hex, one a line." };

    public DeshapeCommand()
        : base("deshape", "Recover what compatible shaped frames carry from an ordinary Wi-Fi card's capture.")
    {
        Add(file);
        Add(hex);
    }

    public override Task RunAsync(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        string path = arguments.GetRequiredValue(file);
        IEnumerable<(long Number, byte[] Bytes)> frames = arguments.GetValue(hex)
            ? HexList.Read(path, "PSDU list", ushort.MaxValue).Select(line => ((long)line.Number, line.Bytes))
            : CaptureReader.Read(path, terminal.Warn).Select(frame => (frame.Number, frame.Bytes));
        var codec = new DataFieldCodec();
        (long seen, long recovered, long damaged) = (0, 0, 0);
        foreach ((long number, byte[] bytes) in frames)
        {
            stop.ThrowIfCancellationRequested();
            seen++;
            if (codec.TryDeshape(bytes, out DecodedField field))
            {
                (recovered, damaged) = field.FcsOk ? (recovered + 1, damaged) : (recovered, damaged + 1);
                string psdu = Convert.ToHexStringLower(field.Psdu);
                terminal.WriteLine($"{number} {field.Mode} {(field.FcsOk ? "good" : "bad")} {psdu}");
                terminal.WriteJson(
                    new
                    {
                        Frame = number,
                        Mode = field.Mode.ToString(),
                        Psdu = psdu,
                        field.FcsOk,
                    }
                );
            }
            else if (CompatibleHeader.IsMarked(bytes))
            {
                damaged++;
                terminal.Warn(
                    CompatibleHeader.Read(bytes) is null
                        ? $"Frame {number} is a shaped frame whose descriptor is damaged or of a later version."
                        : $"Frame {number} is a shaped frame cut short at {bytes.Length} bytes. Capture whole frames (snapshot length 0)."
                );
            }
        }

        terminal.Note(
            $"{seen} frames: {recovered} deshaped, {damaged} shaped but damaged, {seen - recovered - damaged} not shaped."
        );
        return Task.CompletedTask;
    }
}
