using System.Net;
using System.Text.Json;
using Radio.Host.Daemon;

namespace Radio.Host.Tests.Daemon;

public sealed class AutoTests
{
    [Theory]
    [InlineData(""" "Mode": "auto" """, "auto,arm=shaped-loaded,layout=ht20", 20e6)]
    [InlineData(""" "Mode": " Auto , ARM = Uniform_Loaded," """, "auto,arm=uniform-loaded,layout=ht20", 20e6)]
    [InlineData(""" "Mode": "auto", "SampleRate": "5M" """, "auto,arm=shaped-loaded,layout=ht20", 5e6)]
    [InlineData(""" "Mode": "auto", "SampleRate": "40M" """, "auto,arm=shaped-loaded,layout=ht40", 40e6)]
    [InlineData(""" "Mode": "auto,layout=ht40,arm=standard" """, "auto,arm=standard,layout=ht40", 40e6)]
    public void TheLayoutFillsTheChannel(string members, string mode, double sampleRate)
    {
        Link.TransmitSettings transmitter = Read(members).Link.Transmitter;
        Assert.Equal((mode, sampleRate), (transmitter.ModeName, transmitter.SampleRate));
    }

    [Theory]
    [InlineData(""" "Mode": "auto,arm=shapd" """, "Did you mean 'shaped'?")]
    [InlineData(""" "Mode": "auto,shaped" """, "as key=value")]
    [InlineData(""" "Mode": "auto,qam=64" """, "The choices are arm, layout.")]
    [InlineData(""" "Mode": "auto,arm=shaped,arm=uniform" """, "'arm' twice")]
    [InlineData(""" "Mode": "auto,layout=wide" """, "'wide'")]
    [InlineData(""" "Mode": "auto,layout=ht40", "SampleRate": "20M" """, "too low for a 40 MHz channel")]
    [InlineData(""" "Mode": "auto", "IqIn": "tcp://127.0.0.1:5556" """, "needs --iq-out too")]
    public void AMistakeIsNamed(string members, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Read(members)).Message);

    [Fact]
    public void WhereOneWaveformIsWantedItIsRefusedWithTheReason() =>
        Assert.Contains(
            "only a daemon",
            Assert.Throws<BadInputException>(() => Phy.Mode.Parse("Auto,arm=shaped")).Message
        );

    [Fact]
    public void OnTheBuiltInChannelTheDaemonPlaysBothEndsAndTheModeComesAndGoes()
    {
        using var daemon = new HostedDaemon("\"Channel\": \"awgn\", \"Snr\": 25");
        DaemonClient api = daemon.Api;
        Assert.Equal(JsonValueKind.Null, api.Status("auto").ValueKind);
        api.Send("PATCH", "api/settings", """{ "mode": "auto,layout=ht40" }""")
            .AssertRefused(HttpStatusCode.BadRequest, "40 MHz");

        api.Send("PATCH", "api/settings", """{ "mode": "auto,arm=shaped" }""").Json();
        api.WaitForCount("auto.totals.acknowledged_packets", 20);
        Assert.Equal("auto,arm=shaped,layout=ht20", api.Status("mode").GetString());
        Assert.Equal(52, api.Status("auto.sending.bits").GetArrayLength());
        Assert.InRange(api.Status("auto.sending.snr_db").EnumerateArray().Average(snr => snr.GetDouble()), 24, 27);
        Assert.DoesNotContain("adaptive", api.Status("transmitter.modes").ToString());
        Eventually.True(() => api.Status("auto.sending.rate_mbps").GetDouble() > 70, "the rate of this SNR", 50);
        string metrics = api.Send("GET", "metrics").Text;
        Assert.Matches(@"\nradio_auto_acknowledged_packets_total [1-9]", metrics);
        Assert.Contains("\nradio_missing_map_frames_total 0", metrics);

        api.Send("PATCH", "api/settings", """{ "mode": "legacy-12" }""").Json();
        Assert.Equal(JsonValueKind.Null, api.Status("auto").ValueKind);
        Eventually.True(() => api.Status("transmitter.modes").ToString().Contains("legacy-12"), "the fixed mode", 50);
        Assert.Contains("\nradio_auto_connected 0", api.Send("GET", "metrics").Text);
    }

    private static DaemonSettings Read(string members) =>
        DaemonSettings.From(DaemonSource.FromJson($"{{ {members} }}", "test.json"));
}
