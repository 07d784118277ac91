using System.Globalization;
using Radio.Files;
using Radio.Files.Capture;
using Radio.Phy;

namespace Radio.Interop.Tests;

public sealed class WiresharkTests : IDisposable
{
    private static readonly byte[] Psdu = Fcs.Append([
        0x08,
        0,
        0,
        0,
        .. Enumerable.Repeat((byte)2, 18),
        0,
        0,
        .. new byte[100],
    ]);
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SkippableFact]
    public void TsharkShowsTheRateOrMcsAndChecksTheFcs()
    {
        const string Compatible = "legacy-54,shaper=ess,rate=2";
        byte[] damaged = [.. Psdu[..^1], (byte)~Psdu[^1]];
        Decode(
            "narrow",
            20e6,
            [
                ("legacy-6", Psdu),
                ("legacy-54", Psdu),
                ("ht20-mcs3", Psdu),
                ("ht20-mcs7,code=ldpc,gi=short", Psdu),
                (Compatible, Psdu),
                ("pas", Psdu),
                ("legacy-24", damaged),
            ]
        );
        Decode("wide", 40e6, [("ht40-mcs5", Psdu)]);
        Decode("vehicular", 10e6, [("legacy-9", Psdu)]);
        using (var writer = new PcapngWriter(File.Create(folder.PathOf("x-same-time.pcapng"))))
        {
            writer.Write(
                new CaptureRecord(5000, Psdu, new Radiotap { Ht = new(0, Wide: false, ShortGuard: false, Ldpc: false) })
            );
            writer.Write(
                new CaptureRecord(5000, Psdu, new Radiotap { Ht = new(1, Wide: false, ShortGuard: false, Ldpc: false) })
            );
        }

        // Sections of pcapng may simply follow one another.
        File.WriteAllBytes(
            folder.PathOf("all.pcapng"),
            [.. Directory.GetFiles(folder.Root, "*.pcapng").Order().SelectMany(File.ReadAllBytes)]
        );
        string[] fields =
        [
            "radiotap.datarate",
            "wlan_radio.11n.mcs_index",
            "radiotap.mcs.fec",
            "wlan.fcs.status",
            "radiotap.flags.badfcs",
            "wlan_radio.channel",
            "frame.comment",
            "frame.time_relative",
        ];
        string[][] rows =
        [
            .. Run(
                    "tshark",
                    [
                        "-n",
                        "-r",
                        "all.pcapng",
                        "-o",
                        "wlan.check_checksum:TRUE",
                        "-T",
                        "fields",
                        .. fields.SelectMany(field => new[] { "-e", field }),
                    ]
                )
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => line.Replace("True", "1").Replace("False", "0").Split('\t')),
        ];

        string[] expected =
        [
            "6|||1|0|36|mode=legacy-6",
            "54|||1|0|36|mode=legacy-54",
            "26|3|0|1|0|36|mode=ht20-mcs3",
            "72.2222|7|1|1|0|36|mode=ht20-mcs7,code=ldpc,gi=short",
            $"54|||1|0|36|mode={Compatible}",
            "|||1|0|36|mode=pas",
            "24|||0|1|36|mode=legacy-24",
            "4.5|||1|0|36|mode=legacy-9",
            "108|5|0|1|0|36|mode=ht40-mcs5",
            "6.5|0|0|1|0||",
            "13|1|0|1|0||",
        ];
        Assert.Equal(expected, rows.Select(row => string.Join('|', row[..7]).Split(' ')[0]));
        Assert.Equal(
            (Transmitter.SampleCount(Mode.Parse("legacy-6"), Psdu.Length) + 400) / 20e6,
            double.Parse(rows[1][7], CultureInfo.InvariantCulture),
            1e-7
        );
    }

    [SkippableFact]
    public void TsharkShowsTheMcsAndRateOfVhtAndHeFrames()
    {
        Decode(
            "narrow",
            20e6,
            [("vht20-mcs8,shaper=ess,rate=2.5", Psdu), ("he20-mcs11,gi=3.2", Psdu), ("he20-mcs4,ltf=1", Psdu)]
        );
        Decode("wide", 80e6, [("vht80-mcs9,code=ldpc,gi=short", Psdu)]);
        string[] fields =
        [
            "wlan.fcs.status",
            "wlan_radio.data_rate",
            "wlan_radio.11ac.mcs",
            "wlan_radio.11ac.fec",
            "radiotap.he.data_3.data_mcs",
            "radiotap.he.data_3.coding",
            "radiotap.he.data_5.ltf_symbol_size",
        ];
        string[] options = ["-n", "-o", "wlan.check_checksum:TRUE", "-T", "fields", "-E", "separator=|"];
        string Shown(string name) =>
            Run("tshark", [.. options, "-r", $"{name}.pcapng", .. fields.SelectMany(field => new[] { "-e", field })]);

        Assert.Equal(
            ["1|78|8|0|||", "1|121.9|||0x000b|0x0001|0x0003", "1|51.6|||0x0004|0x0000|0x0001", "1|433.333|9|1|||"],
            (Shown("narrow") + Shown("wide")).Split('\n', StringSplitOptions.RemoveEmptyEntries)
        );
        Assert.Equal(
            [
                (new VhtFacts(8, 20, ShortGuard: false, Ldpc: false), null),
                (null, new HeFacts(11, 3200, 4, Ldpc: true)),
                (null, new HeFacts(4, 800, 1, Ldpc: false)),
            ],
            CaptureReader
                .Read(folder.PathOf("narrow.pcapng"), Assert.Fail)
                .Select(frame => (frame.Radiotap!.Vht, frame.Radiotap.He))
        );
    }

    [SkippableTheory]
    [InlineData("pcap")]
    [InlineData("nsecpcap")]
    [InlineData("pcapng")]
    public void CapturesWrittenByWiresharkAreRead(string format)
    {
        var record = new CaptureRecord(
            1_700_000_000_123_456_000,
            Psdu,
            new Radiotap { Ht = new(5, Wide: true, ShortGuard: false, Ldpc: false) }
        );
        using (var writer = new PcapngWriter(File.Create(folder.PathOf("ours"))))
        {
            writer.Write(record);
        }

        Run("editcap", ["-F", format, "ours", "theirs"]);
        CapturedFrame frame = Assert.Single(CaptureReader.Read(folder.PathOf("theirs"), Assert.Fail));
        Assert.Equal((record.TimeNs, record.Radiotap), (frame.TimeNs, frame.Radiotap));
        Assert.Equal(Psdu, frame.Bytes);
    }

    private void Decode(string name, double sampleRate, (string Mode, byte[] Psdu)[] frames)
    {
        using (var writer = new IqFileWriter(folder.PathOf($"{name}.sigmf"), null, sampleRate, 5.18e9, Assert.Fail))
        {
            foreach ((string mode, byte[] psdu) in frames)
            {
                writer.WriteZeros(400);
                writer.Write(new Transmitter().Transmit(Mode.Parse(mode), psdu));
            }

            writer.WriteZeros(400);
        }

        Assert.Equal(
            frames.Length,
            ChildProcess
                .RunRadio(folder.Root, "decode", $"{name}.sigmf", "--bad-fcs", "--pcap", $"{name}.pcapng", "--json")
                .JsonLines()
                .Length
        );
    }

    private string Run(string program, string[] arguments)
    {
        using var child = new ChildProcess(ChildProcess.Require(program), arguments, folder.Root);
        ChildResult result = child.Finish();
        Assert.True(result.ExitCode == 0, result.Errors);
        return result.Output;
    }
}
