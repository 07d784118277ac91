using System.Text;

namespace Radio.Experiments.Tests;

public class PlanFormatTests
{
    private const string Clean = """
        {"label":"größe","modes":["legacy-54","pas"],"frames":2000,"snr":"16,16.5,17","channel":"hiperlan2-d,cfo=20000","target_fer":0.001,"frequency":2412000000,"sample_rate":20000000}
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
    [InlineData("{\"version\":2}", "Update Radio")]
    [InlineData("{\"snr\":18,\"levels\":-20}", "both snr and levels")]
    [InlineData("{\"snr\":[\"17,5\"]}", "point for decimals")]
    [InlineData("{\"snr\":[]}", "not a number")]
    [InlineData("{\"modes\":[]}", "1 to 8 modes")]
    [InlineData("{\"modes\":[\"pas\",\"ht40-mcs0\"]}", "differ in bandwidth")]
    [InlineData("{\"levels\":-20,\"channel\":\"awgn\"}", "give snr")]
    [InlineData("{\"levels\":-11.9}", "above the back-off")]
    [InlineData("[]", "JSON object")]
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
    [InlineData("sample_rate", "100M", "101M")]
    [InlineData("back_off", "0", "-0.1")]
    [InlineData("back_off", "60", "60.1")]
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
        Assert.Equal(200, plan.WithFlag("--label", new('x', 200)).Label!.Length);
        Assert.Throws<BadInputException>(() => plan.WithFlag("--label", new('x', 201)));
        Assert.Equal(200, PlanFormat.Load(folder.Write("a.json", "{}".PadRight(PlanFormat.MaxBytes))).Payload);
        Assert.Throws<BadInputException>(() =>
            PlanFormat.Load(folder.Write("b.json", "{}".PadRight(PlanFormat.MaxBytes + 1)))
        );
    }

    [Fact]
    public void DamagedPlansAreReadOrRefusedAsBadInput() =>
        Assert.InRange(TextFuzzer.CountAccepted(Clean, 1500, text => ExperimentPlan.Parse(text).ToText()), 50, 1450);
}
