using System.Text.Json;
using Radio.Files.Capture;
using Radio.Phy;

namespace Radio.Host.Tests;

public sealed class DeshapeCommandTests : IDisposable
{
    private const string ModeText = "legacy-54,shaper=ess,rate=2";

    private readonly TempFolder folder = new();
    private readonly byte[] psdu = Fcs.Append([.. Enumerable.Range(0, 1196).Select(i => (byte)i)]);
    private readonly byte[] carrier;

    public DeshapeCommandTests()
    {
        Mode mode = Mode.Parse(ModeText);
        carrier = new DataFieldCodec().OnAirPsdu(mode, psdu, DataFieldCodec.Plan(mode, psdu.Length, 17)).ToArray();
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void ShapedFramesArePickedFromACaptureWithOrWithoutTheirFcs()
    {
        byte[] damaged = [.. carrier[..500], (byte)~carrier[500], .. carrier[501..]];
        using (var writer = new PcapngWriter(File.Create(folder.PathOf("card.pcapng"))))
        {
            foreach (
                (byte[] frame, bool hasFcs) in ((byte[], bool)[])
                    [(psdu, true), (carrier, true), (carrier[..^4], false), (damaged, true), (carrier[..200], false)]
            )
            {
                writer.Write(new(0, frame, new Radiotap { HasFcs = hasFcs, RateMbps = 54 }));
            }
        }

        ChildResult result = ChildProcess.RunRadio(folder.Root, "deshape", "card.pcapng", "--json");
        JsonElement[] frames = result.JsonLines();
        Assert.Equal(
            [(2, true), (3, true), (4, false)],
            frames.Select(frame => (frame.GetProperty("frame").GetInt32(), frame.GetProperty("fcs_ok").GetBoolean()))
        );
        Assert.All(frames[..2], frame =>
            Assert.Equal(
                (ModeText, Convert.ToHexStringLower(psdu)),
                (frame.GetProperty("mode").GetString(), frame.GetProperty("psdu").GetString())
            )
        );
        Assert.Contains("Frame 5 is a shaped frame cut short", result.Errors);
        Assert.Contains("5 frames: 2 deshaped, 2 shaped but damaged, 1 not shaped", result.Errors);
    }

    [Fact]
    public void AListOfPsdusWorksToo() =>
        Assert.Contains(
            Convert.ToHexStringLower(psdu),
            ChildProcess
                .RunRadio(folder.Root, "deshape", "--hex", folder.Write("psdus.txt", Convert.ToHexString(carrier)))
                .Output
        );

    [Fact]
    public void AMissingFileIsOneLine() =>
        ChildProcess.RunRadio(folder.Root, "deshape", "none.pcap").AssertRefused("none.pcap");
}
