using System.Collections;
using System.Text;
using Radio.Host.Daemon;

namespace Radio.Host.Tests.Daemon;

public sealed class SettingsTests
{
    private const string Radio = "\"Device\": \"driver=none\", ";

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    public void AFileAsPeopleSaveItReadsLikeACleanOne(string encoding)
    {
        using var folder = new TempFolder();
        const string Untidy =
            "// Lab 3\r\n{ \"device\": \"driver=none\", \"FREQUENCY\": \"2.412G\", /* wide */ \"sample-rate\": \"20 MHz\",\r\n"
            + "\"rx_gain\": \"30 dB\", \"Transmit\": \"Yes\", \"Mode\": \"Legacy-54\", }\r\n";
        File.WriteAllText(folder.PathOf("a.json"), Untidy, Encoding.GetEncoding(encoding));
        var values = DaemonSource.FromFile(folder.PathOf("a.json"));

        Assert.Equal(
            Read(
                Radio
                    + """ "Frequency": 2412000000, "SampleRate": 20e6, "RxGain": 30, "Transmit": true, "Mode": "legacy-54" """
            ).Link,
            DaemonSettings.From(values).Link
        );
    }

    [Theory]
    [InlineData(""" "Bandwidth": "10M" """, "pas")]
    [InlineData(""" "SampleRate": "80M" """, "pas")]
    [InlineData(""" "SampleRate": "40M", "Bandwidth": "20M" """, "pas")]
    [InlineData(""" "SampleRate": "40M" """, "pas,layout=ht40")]
    [InlineData(""" "SampleRate": "80M", "Bandwidth": "40M" """, "pas,layout=ht40")]
    [InlineData(""" "Bandwidth": "80M" """, "pas,layout=vht80")]
    public void TheDefaultModeIsOneThatItsOwnReceiverHears(string members, string mode)
    {
        var link = Read(members).Link;
        Assert.Equal(mode, link.Transmitter.ModeName);
        Assert.Contains(link.Transmitter.SamplingOf(link.Transmitter.Mode).Width, link.Receiver.Bandwidths());
    }

    [Fact]
    public void TheEnvironmentOverridesTheFileAndAnEmptyValueRestoresTheDefault()
    {
        var values = DaemonSource.FromJson(
            """{ "Mode": "legacy-6", "BackOff": 20, "Gap": 7, "Threads": 3 }""",
            "a.json"
        );
        var variables = DaemonSource.FromEnvironment(
            new Hashtable
            {
                ["RADIO_MODE"] = "legacy-9",
                ["Radio__BackOff"] = "15",
                ["RADIO_GAP"] = "",
                ["RADIO_FREQENCY"] = "1",
                ["MODE"] = "x",
            }
        );
        DaemonSettings settings = DaemonSettings.From(values, variables);
        var link = settings.Link;

        Assert.Equal(
            ("legacy-9", 15, 400, 3),
            (link.Transmitter.Mode.ToString(), link.Transmitter.BackOffDb, link.Transmitter.Gap, link.Threads)
        );
        Assert.Matches("RADIO_FREQENCY.*RADIO_FREQUENCY", Assert.Single(settings.Warnings));
    }

    [Fact]
    public void TheCheckoutsSettingsFileHoldsOnlyDefaults()
    {
        var values = DaemonSource.FromFile(Checkout.PathOf("appsettings.json"));
        DaemonSettings shipped = DaemonSettings.From(values),
            defaults = Read("");

        Assert.Equal(
            (defaults.Link, defaults.Http!.EndPoint, defaults.ResultsFolder, defaults.LogLevel ?? "information"),
            (shipped.Link, shipped.Http!.EndPoint, shipped.ResultsFolder, shipped.LogLevel)
        );
        Assert.Equal("127.0.0.1:8211", defaults.Http.EndPoint.ToString());
    }

    [Fact]
    public void TheSerilogSectionAddsARollingFile()
    {
        using var folder = new TempFolder();
        DaemonSource file = DaemonSource.FromJson(
            """{ "serilog": { "WriteTo": [ { "Name": "File", /* daily */ "Args": { "rollingInterval": "Day", } } ] } }""",
            "a.json"
        );
        var variables = new Hashtable { ["RADIO_Serilog__WriteTo__0__Args__path"] = folder.PathOf("radio-.log") };

        using (
            Serilog.Core.Logger log = DaemonLog.Create(
                DaemonSettings.From(file, DaemonSource.FromEnvironment(variables))
            )
        )
        {
            log.Information("kept");
            log.Debug("left out");
        }

        string written = Assert.Single(Directory.GetFiles(folder.Root, "radio-2*.log"));
        Assert.EndsWith("kept", Assert.Single(File.ReadAllLines(written)));
    }

    [Theory]
    [InlineData("""{ "WriteTo": [ { "Name": "Fille", "Args": { "path": "a.log" } } ] }""", "Fille")]
    [InlineData("""{ "MinimumLevel": "Loud" }""", "Loud")]
    [InlineData("""{ "WriteTo": [ { "Name": "File", "Args": { "path": "/dev/null/a.log" } } ] }""", "/dev/null")]
    [InlineData("3", "Serilog in a.json")]
    public void AMistakeInTheSerilogSectionIsNamed(string section, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<BadInputException>(() => DaemonLog.Create(Read($"\"Serilog\": {section}"))).Message
        );

    [Fact]
    public void AHigherSampleRateOversamplesAndALowerOneNarrows()
    {
        Assert.Equal((25e6, 20e6, 0), Sampling("\"SampleRate\": \"25M\""));
        Assert.Equal((10e6, 10e6, 0), Sampling("\"SampleRate\": \"10M\""));
        Assert.Equal((20e6, 10e6, 4.5e6), Sampling("\"SampleRate\": \"20M\", \"Offset\": \"4.5M\""));

        static (double, double, double) Sampling(string members)
        {
            Link.TransmitSettings transmitter = Read(members).Link.Transmitter;
            Phy.Waveform.Sampling sampling = transmitter.SamplingOf(transmitter.Mode);
            return (sampling.SampleRate, sampling.Width, sampling.Offset);
        }
    }

    [Fact]
    public void AFrequencyWithoutItsUnitIsWarnedOf() =>
        Assert.Contains("2412 Hz", Assert.Single(Read("\"Frequency\": 2412").Warnings));

    [Fact]
    public void TheManualListsEverySetting()
    {
        string manual = File.ReadAllText(Checkout.PathOf("docs", "settings.md"));
        Assert.All(DaemonOptions.All, setting => Assert.Contains($"| `{setting.Key}` | `{setting.Flag}", manual));
    }

    [Fact]
    public void DefaultsFollowTheLink()
    {
        Assert.False(Read(Radio + "\"Frequency\": \"5.18G\"").Link.Radio!.Transmit);
        Assert.Equal(40e6, Read("\"Mode\": \"ht40-mcs3\"").Link.Receiver.SampleRate);
        Assert.Equal(10e6, Read("\"Bandwidth\": \"10M\"").Link.Receiver.SampleRate);
        Assert.False(Read("\"IqIn\": \"a.cf32\"").Link.DropWhenFull);
        Assert.True(Read("\"IqIn\": \"tcp://127.0.0.1:5555\", \"SampleRate\": \"25M\"").Link.DropWhenFull);
    }

    [Theory]
    [InlineData("\"Frequncy\": 1", "'Frequncy'. Did you mean 'Frequency'?")]
    [InlineData("\"Gap\": 1, \"gap\": 2", "'Gap' twice")]
    [InlineData("\"Mode\": \"pas,rate=9\"", "Mode in a.json: Mode 'pas,rate=9' cannot exist")]
    [InlineData("\"Mode\": [\"pas\"]", "Mode in a.json: expected a single value")]
    [InlineData("\"BackOff\": \"12,5\"", "BackOff in a.json: '12,5' is not a number")]
    [InlineData("\"Transmit\": \"maybe\"", "neither true nor false")]
    [InlineData("\"Overload\": \"panic\"", "not one of drop, wait")]
    [InlineData("\"Frequency\": 2.412", "Frequency in a.json: 2.412 is outside the range")]
    [InlineData("\"IqIn\": \"inproc://a\"", "IqIn in a.json: inproc://")]
    [InlineData("\"Mode\": \"ht40-mcs0\", \"SampleRate\": \"20M\"", "too low for a 40 MHz channel")]
    [InlineData("\"SampleRate\": \"40M\", \"Offset\": \"10M\"", "needs 42 MS/s")]
    [InlineData("\"Bandwidth\": \"15M\"", "Bandwidth in a.json: A bandwidth of 15 MHz")]
    [InlineData("\"RxGain\": 30", "no --device is given")]
    [InlineData("\"Device\": \"serial=1\"", "must name its driver")]
    [InlineData(Radio + "\"Transmit\": true", "only once you give it a --frequency")]
    [InlineData(Radio + "\"IqOut\": \"tcp://127.0.0.1:1\"", "not both")]
    [InlineData(Radio + "\"Snr\": 10", "built-in channel")]
    [InlineData("\"IqIn\": \"a.cf32\", \"PacketsIn\": \"udp://127.0.0.1:1\"", "nothing can be sent")]
    [InlineData("\"IqOut\": \"a.cf32\", \"Pcap\": \"a.pcapng\"", "nothing is received")]
    [InlineData("\"IqOut\": \"a.cf32\", \"Continuous\": true", "to keep fed")]
    [InlineData("\"IqIn\": \"a.sigmf-meta\", \"Record\": \"./a.sigmf-data\"", "already used by IqIn")]
    [InlineData("\"Record\": \"no/such/folder/a.cf32\"", "folder does not exist")]
    [InlineData("\"Http\": \"http://0.0.0.0:8211\"", "needs a token")]
    [InlineData("\"Http\": \"http://[::]:8211\"", "needs a token")]
    [InlineData("\"HttpHosts\": \"lab.test\"", "needs a token")]
    [InlineData("\"Http\": \"http://lab.test:8211\"", "give an IP address")]
    [InlineData("\"Http\": \"https://127.0.0.1:8211\"", "is not an address like")]
    [InlineData("\"Http\": 8211", "is not an address like")]
    public void AWrongSettingIsNamed(string members, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Read(members)).Message);

    [Theory]
    [InlineData("Threads", "64", "65")]
    [InlineData("Threads", "1", "0")]
    [InlineData("Gap", "1000000", "1000001")]
    [InlineData("BackOff", "0", "-0.01")]
    [InlineData("BackOff", "100", "100.01")]
    [InlineData("Frequency", "1k", "999")]
    [InlineData("Frequency", "1000G", "1000.001G")]
    [InlineData("Token", "123456789012", "12345678901")]
    public void ALimitIsAcceptedAndTheValuePastItIsNot(string key, string limit, string past)
    {
        Read($"\"{key}\": \"{limit}\"");
        Assert.StartsWith(
            $"{key} in a.json: ",
            Assert.Throws<BadInputException>(() => Read($"\"{key}\": \"{past}\"")).Message
        );
    }

    [Fact]
    public void TheFileAndTheTokenHaveALongestSize()
    {
        using var folder = new TempFolder();
        DaemonSource.FromFile(folder.Write("a.json", "{}".PadRight(DaemonSource.MaxFileBytes)));
        Assert.Throws<BadInputException>(() =>
            DaemonSource.FromFile(folder.Write("a.json", "{}".PadRight(DaemonSource.MaxFileBytes + 1)))
        );

        Read($"\"Token\": \"{new string('x', HttpSettings.LongestToken)}\"");
        Assert.DoesNotContain(
            "xxx",
            Assert
                .Throws<BadInputException>(() =>
                    Read($"\"Token\": \"{new string('x', HttpSettings.LongestToken + 1)}\"")
                )
                .Message
        );
    }

    [Fact]
    public void AnyMixtureOfValuesIsReadOrRefusedAsBadInput()
    {
        string[] pieces =
        [
            "",
            "-",
            "0",
            "1e999",
            "20M",
            "40e6",
            "true",
            "off",
            "wait",
            "pas",
            "ht40-mcs7",
            "driver=x",
            "tcp://",
            "udp://",
            "tap://",
            "http://",
            "file://",
            "127.0.0.1",
            "[::1]",
            "*",
            ":5",
            ":99999",
            "?",
            "a=b",
            ".sigmf",
            "/",
            "\\u0000",
            "\\ud800",
            "é",
            ",",
        ];
        var random = new SeededRandom(7);
        int accepted = 0;
        for (int trial = 0; trial < 4000; trial++)
        {
            string members = string.Join(
                ',',
                Enumerable
                    .Range(0, 1 + random.Next(2))
                    .Select(_ => $"\"{DaemonOptions.All[random.Next(DaemonOptions.All.Count)].Key}\": \"{Value()}\"")
            );
            Exception? error = Record.Exception(() => Read(members));
            Assert.True(error is null or BadInputException, $"{members}: {error}");
            accepted += error is null ? 1 : 0;
        }

        Assert.InRange(accepted, 100, 3900);

        string Value() =>
            string.Concat(Enumerable.Range(0, 1 + random.Next(3)).Select(_ => pieces[random.Next(pieces.Length)]));
    }

    private static DaemonSettings Read(string members)
    {
        var values = DaemonSource.FromJson($"{{ {members} }}", "a.json");
        return DaemonSettings.From(values);
    }
}
