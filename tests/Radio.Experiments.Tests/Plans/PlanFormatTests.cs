using System.Text;
using System.Text.Json;
using Radio.Settings;

namespace Radio.Experiments.Tests;

public class PlanFormatTests
{
    private const string Clean =
        """{"label":"größe","modes":["legacy-54","pas"],"frames":2000,"snr":"16,16.5,17","""
        + """
            "channel":"hiperlan2-d,cfo=20000","target_fer":0.001,"frequency":2412000000,"sample_rate":20000000}
            """;

    private const string AsTyped = """
        // Tuesday's run
        {
          "Label": "größe",
          "MODES": ["Legacy-54", " PAS ",],
          "frames": "2k", /* each arm */
          "SNR": [17, "16.5 dB", 16],
          "Channel": "HiperLAN2-D, CFO=20 kHz",
          "targetFer": 1e-3,
          "frequency": "2.412G",
          "Sample-Rate": "20 MHz",
          "device": null,
        }
        """;

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    public void APlanAsPeopleSaveItEqualsTheCleanOne(string encodingName)
    {
        using var folder = new TempFolder();
        File.WriteAllText(
            folder.PathOf("plan.json"),
            AsTyped.ReplaceLineEndings("\r\n"),
            Encoding.GetEncoding(encodingName)
        );

        Assert.Equal(ExperimentPlan.Parse(Clean).ToText(), PlanFormat.Load(folder.PathOf("plan.json")).ToText());
    }

    [Fact]
    public void AWrittenPlanReadsBackTheSame()
    {
        ExperimentPlan plan = ExperimentPlan.Parse(Clean),
            again = ExperimentPlan.Parse(plan.ToText());

        Assert.Equal(plan.Fingerprint, again.Fingerprint);
        Assert.Equal([17, 16.5, 16], again.Snr!);
        Assert.Equal(plan.Radio, again.Radio);
    }

    [Fact]
    public void EveryKeyIsWrittenAndReadBack()
    {
        const string Every = """
            {"label":"a","payload":99,"frames":7,"target_fer":0.2,"seed":-3,"levels":"-20,-21","timeout":5,"repeat":6,
             "iq_in":"a.cf32","iq_out":"b.cf32","sample_rate":30000000,"channel_width":10000000,"offset":6000000,
             "window":false,"back_off":13,"device":"driver=x","frequency":2412000000,"rx_gain":"LNA=16,VGA=20","tx_gain":3,
             "max_tx_gain":4,"radio_channel":1,"rx_antenna":"A","tx_antenna":"B","clock_source":"C","lo_offset":1,
             "bandwidth":2000,"stream_args":"a=1,b=2","native_format":true,"net_gain":true,"amplify":true,"evm_limit":"code"}
            """;
        JsonElement given = JsonElement.Parse(Every);
        JsonElement written = ExperimentPlan.Parse(Every).ToJson();

        Assert.All(given.EnumerateObject(), key =>
            Assert.Equal(key.Value.GetRawText(), written.GetProperty(key.Name).GetRawText())
        );
        Assert.Equal(
            ["snr", "channel"],
            PlanFormat.Keys.Select(key => key.Field).Where(key => !given.TryGetProperty(key, out _))
        );
    }

    [Theory]
    [InlineData("\"seed\":2", false)]
    [InlineData("\"payload\":201", false)]
    [InlineData("\"frames\":7", false)]
    [InlineData("\"levels\":-20", false)]
    [InlineData("\"modes\":\"pas\"", false)]
    [InlineData("\"modes\":[\"pas,shaper=none,code-rate=3/4\",\"pas\"]", true)]
    [InlineData("\"label\":\"x\",\"device\":\"driver=virtual\",\"tx_gain\":3,\"repeat\":1", true)]
    public void TheFingerprintFollowsWhatIsSentAndNotWhere(string member, bool same) =>
        Assert.Equal(same, ExperimentPlan.Parse($"{{{member}}}").Fingerprint == new ExperimentPlan().Fingerprint);

    [Theory]
    [InlineData("{\"framse\":1}", "Did you mean 'frames'")]
    [InlineData("{\"version\":3}", "Update Radio")]
    [InlineData("{\"snr\":18,\"levels\":-20}", "both snr and levels")]
    [InlineData("{\"snr\":[\"17,5\"]}", "point for decimals")]
    [InlineData("{\"snr\":[]}", "not a number")]
    [InlineData("{\"modes\":[]}", "1 to 8 modes")]
    [InlineData("{\"modes\":[\"pas\",\"ht40-mcs0\"]}", "differ in bandwidth")]
    [InlineData("{\"levels\":-20,\"channel\":\"awgn\"}", "give snr")]
    [InlineData("{\"levels\":-11.9}", "above the back-off")]
    [InlineData("[]", "JSON object")]
    [InlineData("{\"rx_gain\":\"LNA=8,lna=16\"}", "given twice")]
    [InlineData("{\"tx_gain\":\"AMP=0,20\"}", "'20' is not a gain stage")]
    [InlineData("{\"channel_width\":\"25M\"}", "more than the 20 MHz")]
    public void MistakesAreNamed(string json, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => ExperimentPlan.Parse(json)).Message);

    [Theory]
    [InlineData("payload", "16", "15")]
    [InlineData("payload", "4095", "4096")]
    [InlineData("frames", "1", "0")]
    [InlineData("frames", "10000000", "10000001")]
    [InlineData("target_fer", "1e-5", "9e-6")]
    [InlineData("target_fer", "0.5", "0.51")]
    [InlineData("snr", "-20", "-20.1")]
    [InlineData("snr", "80", "80.1")]
    [InlineData("snr", "0:0.01:9.99", "0:0.01:10")]
    [InlineData("levels", "-120", "-120.1")]
    [InlineData("sample_rate", "100k", "99k")]
    [InlineData("sample_rate", "320M", "321M")]
    [InlineData("back_off", "0", "-0.1")]
    [InlineData("back_off", "100", "100.1")]
    [InlineData("timeout", "1", "0.9")]
    [InlineData("timeout", "3600", "3601")]
    [InlineData("repeat", "86400", "86401")]
    public void EachLimitIsAllowedAndTheValuePastItRefused(string key, string limit, string past)
    {
        ExperimentPlan.Parse($"{{\"{key}\":\"{limit}\"}}");

        Assert.StartsWith(
            key,
            Assert.Throws<BadInputException>(() => ExperimentPlan.Parse($"{{\"{key}\":\"{past}\"}}")).Message
        );
    }

    [Fact]
    public void ArmsLabelsAndFilesHaveLimitsToo()
    {
        using var folder = new TempFolder();
        var plan = new ExperimentPlan();

        Assert.Equal(8, plan.WithModes([.. Enumerable.Repeat("pas", 8)]).Arms.Count);
        Assert.Throws<BadInputException>(() => plan.WithModes([.. Enumerable.Repeat("pas", 9)]));
        Assert.Equal(200, plan.With(new SettingsSource().Add("Label", new('x', 200), "--label")).Label!.Length);
        Assert.Throws<BadInputException>(() => plan.With(new SettingsSource().Add("Label", new('x', 201), "--label")));
        Assert.Equal(200, PlanFormat.Load(folder.Write("a.json", "{}".PadRight(PlanFormat.MaxBytes))).Payload);
        Assert.Throws<BadInputException>(() =>
            PlanFormat.Load(folder.Write("b.json", "{}".PadRight(PlanFormat.MaxBytes + 1)))
        );
    }

    [Fact]
    public void DamagedPlansAreReadOrRefusedAsBadInput() =>
        Assert.InRange(TextFuzzer.CountAccepted(Clean, 1500, text => ExperimentPlan.Parse(text).ToText()), 50, 1450);
}
