using System.Runtime.InteropServices;
using System.Text.Json;
using Radio.Host.Commands;
using Radio.Phy;

namespace Radio.Host.Tests;

public sealed class EncodeDecodeTests : IDisposable
{
    private static readonly string[] Psdus =
    [
        .. new[] { 10, 200, 4091 }.Select(length =>
            Convert.ToHexStringLower(Fcs.Append([.. Enumerable.Range(0, length).Select(i => (byte)(i * i))]))
        ),
    ];
    private readonly TempFolder folder = new();

    public EncodeDecodeTests() => folder.Write("psdus.txt", string.Join('\n', Psdus));

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("pas", "a.cf32", 0)]
    [InlineData("legacy-54", "a.cu8", -12)]
    [InlineData("ht40-mcs4,code=ldpc", "a.wav", -12)]
    public void WhatIsEncodedIsDecodedWithItsPlaceAndLevel(string mode, string name, double levelDb)
    {
        JsonElement written = Assert.Single(
            Radio("encode", "--mode", mode, "--psdu", "psdus.txt", "--out", name, "--gap", "123", "--json").JsonLines()
        );
        ChildResult decoded = Radio("decode", name, "--json", "--channel-response");
        JsonElement[] frames = decoded.JsonLines();

        Assert.Equal(Psdus, Texts(frames, "psdu"));
        Assert.Matches("good frames: 3[.,]", decoded.Errors);
        long position = 123;
        foreach (JsonElement frame in frames)
        {
            Assert.Equal(
                (mode, true),
                (frame.GetProperty("mode").GetString(), frame.GetProperty("fcs_ok").GetBoolean())
            );
            Assert.Equal(position, frame.GetProperty("sample").GetInt64(), tolerance: 1.0);
            Assert.Equal(levelDb, frame.GetProperty("level_db").GetDouble(), tolerance: 0.6);
            Assert.InRange(frame.GetProperty("channel_response").GetArrayLength(), 52, 114);
            position += frame.GetProperty("sample_count").GetInt32() + 123;
        }

        Assert.Equal(position, written.GetProperty("samples").GetInt64());
    }

    [Theory]
    [InlineData("ht20-mcs7", "20M")]
    [InlineData("vht80-mcs9,code=ldpc,gi=short", "200M")]
    [InlineData("he20-mcs11", "50M")]
    public void PsdusShareFramesAsAggregates(string mode, string rate)
    {
        string[] encode = ["encode", "--mode", mode, "--psdu", "psdus.txt", "--out", "a.sigmf", "--sample-rate", rate];
        JsonElement written = Assert.Single(Radio([.. encode, "--aggregate", "2", "--json"]).JsonLines());
        JsonElement[] frames = Radio("decode", "a.sigmf", "--json").JsonLines();

        Assert.Equal(2, written.GetProperty("frames").GetInt32());
        Assert.Equal(Psdus, Texts(frames, "psdu"));
        Assert.All(frames, frame =>
            Assert.Equal(
                (mode, true),
                (frame.GetProperty("mode").GetString(), frame.GetProperty("aggregated").GetBoolean())
            )
        );
        Assert.Equal(
            [2, 1],
            frames.CountBy(frame => frame.GetProperty("sample").GetInt64()).Select(frame => frame.Value)
        );
    }

    [Theory]
    [InlineData("legacy-54", "holds one PSDU")]
    [InlineData("he20-mcs0,gi=3.2", "Lines 1 to 2")]
    public void AnAggregateThatCannotBeSentIsRefused(string mode, string reason)
    {
        folder.Write("long.txt", $"{Psdus[2]}\n{Psdus[2]}");
        Radio("encode", "--mode", mode, "--psdu", "long.txt", "--out", "a.cf32", "--aggregate", "2")
            .AssertRefused(reason);
    }

    [SkippableFact]
    public void TheScramblerStateOfTheStandardsExampleGivesItsWaveform()
    {
        Radio(
                "encode",
                "--mode",
                "legacy-36",
                "--psdu",
                SharedMaterial.PathOf("signals", "annex", "annexL_2012.psdu.txt"),
                "--out",
                "a.cf32",
                "--gap",
                "0",
                "--scrambler",
                "93",
                "--json"
            )
            .JsonLines();
        Iq[] ours = Samples(folder.PathOf("a.cf32"));
        Iq[] standard = Samples(SharedMaterial.PathOf("signals", "annex", "annexL_2012.cf32"));
        Assert.Equal(880, ours.Length);

        // The example's symbols have windowed edges, and a power of 52/4096.
        Assert.All(Enumerable.Range(0, 880).Where(i => i % 80 != 0), i =>
            Assert.InRange((ours[i] * (MathF.Sqrt(52) / 64) - standard[i]).Magnitude, 0, 0.001)
        );
    }

    [SkippableTheory]
    [InlineData("1")]
    [InlineData("16777216")]
    public void ARealRecordingIsDecodedFromStandardInputAtAnyBlockSize(string blockSize)
    {
        string recording = SharedMaterial.PathOf("signals", "recorded", "conducted_dot11a_24mbps.cs16");
        using ChildProcess decode = ChildProcess.StartRadio(
            folder.Root,
            "decode",
            "-",
            "--format",
            "cs16",
            "--block-size",
            blockSize,
            "--json"
        );
        decode.Process.StandardInput.BaseStream.Write(File.ReadAllBytes(recording));
        Assert.Empty(
            File.ReadAllLines(Path.ChangeExtension(recording, ".psdu.txt"))
                .Except(Texts(decode.Finish().JsonLines(), "psdu"))
        );
    }

    [Fact]
    public void ATruncatedFileGivesItsWholeFramesAWarningAndAnnotationsThatCanBeReadAgain()
    {
        Radio("encode", "--mode", "legacy-24", "--psdu", "psdus.txt", "--out", "a.cs16");
        File.WriteAllBytes(folder.PathOf("cut.bin"), File.ReadAllBytes(folder.PathOf("a.cs16"))[..^20001]);
        ChildResult result = Radio(
            "decode",
            "cut.bin",
            "--format",
            "CS16",
            "--sample-rate",
            "20 MHz",
            "--annotations",
            "cut.sigmf-meta",
            "--json"
        );
        Assert.Equal(Psdus[..2], Texts(result.JsonLines(), "psdu"));
        Assert.Contains("warning: 'cut.bin' is truncated", result.Errors);
        Assert.Contains("cut off: 1", result.Errors);

        JsonElement marks = JsonElement
            .Parse(File.ReadAllText(folder.PathOf("cut.sigmf-meta")))
            .GetProperty("annotations");
        Assert.Equal(["legacy-24", "legacy-24"], Texts([.. marks.EnumerateArray()], "core:label"));
        Assert.Equal(result.Output, Radio("decode", "cut.sigmf-meta", "--json").Output);
    }

    [Fact]
    public void ABadFcsIsSentAsGivenWithAWarningAndShownOnlyOnRequest()
    {
        Assert.Contains(
            "first on line 2",
            Radio(
                "encode",
                "--mode",
                "legacy-6",
                "--psdu",
                folder.Write("bad.txt", "\n0102030405"),
                "--out",
                "a.cf32"
            ).Errors
        );
        ChildResult strict = Radio("decode", "a.cf32");
        Assert.Equal(("", 0), (strict.Output, strict.ExitCode));
        Assert.Contains("bad FCS: 1", strict.Errors);
        Assert.Matches("bad .* 0102030405 +legacy-6", Radio("decode", "a.cf32", "--bad-fcs").Output);
    }

    [Fact]
    public void AWrongFormatAndRateGetAHint()
    {
        Radio("encode", "--mode", "ht40-mcs1", "--psdu", "psdus.txt", "--out", "a.raw", "--format", "cs16");
        Assert.Contains(
            "hint: frames appear with --format cs16 and --sample-rate 40M.",
            Radio("decode", "a.raw").Errors
        );
    }

    [Theory]
    [InlineData("decode absent.cf32", "'absent.cf32' does not exist")]
    [InlineData("decode psdus.txt --format cf32 --sample-rate 2.4M", "too low")]
    [InlineData("decode a.cf32 --block-size 16777217", "--block-size")]
    [InlineData("decode a.cf32 --pcap - --json", "both need standard output")]
    [InlineData(
        "encode --mode pas --psdu psdus.txt --out a.cf32 --add-fcs",
        "Line 3 of the PSDU list 'psdus.txt' has 4095 bytes, over the limit of 4091"
    )]
    [InlineData("encode --mode legacy-54,shaper=ess,rate=2 --psdu psdus.txt --out a.cf32", "Line 3")]
    [InlineData("encode --mode pas --psdu psdus.txt --out a.cf32 --gap 100000001", "--gap")]
    [InlineData("encode --mode pas --psdu psdus.txt --out a.cf32 --format cs8", "says cf32")]
    [InlineData("encode --mode pas --psdu psdus.txt --out absent/a.cf32", "folder does not exist")]
    public void AMistakeIsOneLineAndWritesNothing(string command, string cause)
    {
        Radio(command.Split(' ')).AssertRefused(cause);
        Assert.Single(Directory.GetFileSystemEntries(folder.Root));
    }

    [SkippableFact]
    public void TheLongestGapIsWrittenAndAFullDiskIsAFailure()
    {
        Skip.IfNot(File.Exists("/dev/full"), "This system has no /dev/full.");
        string[] encode =
        [
            "encode",
            "--mode",
            "legacy-6",
            "--psdu",
            folder.Write("one.txt", Psdus[0]),
            "--json",
            "--out",
        ];
        Assert.InRange(
            Radio([.. encode, "/dev/null", "--gap", $"{EncodeCommand.MaxGap}"])
                .JsonLines()[0]
                .GetProperty("samples")
                .GetInt64(),
            2L * EncodeCommand.MaxGap,
            long.MaxValue
        );
        Radio([.. encode, "/dev/full"]).AssertRefused("No space left", exitCode: 1);
    }

    private static Iq[] Samples(string path) => MemoryMarshal.Cast<byte, Iq>(File.ReadAllBytes(path)).ToArray();

    private static IEnumerable<string> Texts(JsonElement[] lines, string name) =>
        lines.Select(line => line.GetProperty(name).GetString()!);

    private ChildResult Radio(params string[] arguments) => ChildProcess.RunRadio(folder.Root, arguments);
}
