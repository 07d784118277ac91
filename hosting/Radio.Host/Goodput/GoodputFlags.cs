using System.CommandLine;
using Radio.Adaptation;
using Radio.Channels;
using Radio.Experiments.Goodput;
using Radio.Input;
using Radio.Phy;
using Radio.Phy.Formats;
using Radio.Simulation;
using Radio.Simulation.Goodput;

namespace Radio.Host.Goodput;

/// <summary>The flags that say what <c>radio goodput</c> measures.</summary>
internal sealed class GoodputFlags
{
    private const int LeastPayload = 16;

    private readonly Option<string[]> arms = new("--arm")
    {
        Description =
            $"{string.Join(", ", ArmNames)}. Repeat it for each; the first is the baseline. Default: the first five.",
    };
    private readonly Option<string> channel = Flag(
        "--channel",
        "As in experiment. Fading moves at 2 Hz unless doppler is given.",
        "hiperlan2-a"
    );
    private readonly Option<string> snr = Flag("--snr", "Mean SNRs in dB: 16,20 or 12:2:28.", "12:2:28");
    private readonly Option<string> frames = Flag(
        "--frames",
        $"Frames for each arm at each SNR; {RadioGoodput.DefaultFrames} on a radio.",
        "2000"
    );
    private readonly Option<string> payload = Flag("--payload", "Bytes in a frame, FCS included.", "4000");
    private readonly Option<string> layout = Flag("--layout", $"{string.Join(", ", LayoutNames)}.", "ht20");
    private readonly Option<string> codeLength = Flag(
        "--code-length",
        "The longest LDPC codeword: 648, 1296 or 1944.",
        "1944"
    );
    private readonly Option<string> interval = Flag(
        "--interval",
        "Milliseconds of channel time from frame to frame.",
        "5"
    );
    private readonly Option<string> delay = Flag(
        "--feedback-delay",
        "In frames; 1 is feedback from the frame before.",
        "1"
    );
    private readonly Option<string> loss = Flag("--feedback-loss", "The share of reports that are lost, 0 to 1.", "0");
    private readonly Option<string> seed = Flag("--seed", "Decides every random draw.", "1");

    public static IEnumerable<string> ArmNames =>
        AdaptiveArm.All.Select(arm => arm.Name).Append(GoodputSettings.Hindsight);

    public IEnumerable<Option> All =>
        [arms, channel, snr, frames, payload, layout, codeLength, interval, delay, loss, seed];

    private static IEnumerable<string> LayoutNames => AdaptiveFormat.Instance.Layouts.Select(known => known.Name);

    public GoodputSettings Read(ParseResult arguments)
    {
        string Text(Option<string> option) => arguments.GetRequiredValue(option);
        int Integer(Option<string> option, int least, int most) =>
            (int)Quantity.ParseInteger(Text(option), option.Name, least, most);

        string layoutName = KnownNames.Resolve(Text(layout), LayoutNames, "layout");
        var settings = new GoodputSettings
        {
            SnrsDb = [.. Quantity.ParseList(Text(snr), snr.Name, -10, 70).Distinct().Order()],
            Channel = ReadChannel(Text(channel)),
            Layout = AdaptiveFormat.Instance.Layouts.Single(known => known.Name == layoutName),
            CodeLength = int.Parse(
                KnownNames.Resolve(Text(codeLength), ["648", "1296", "1944"], "code length"),
                provider: null
            ),
            Payload = Integer(payload, LeastPayload, Mode.MaxPsduLength),
            Frames = Integer(frames, 1, GoodputSettings.MostFrames),
            Interval = Quantity.Parse(WithoutUnit(Text(interval)), interval.Name, 0.01, 10_000) / 1e3,
            FeedbackDelay = Integer(delay, 1, GoodputSettings.MostDelay),
            FeedbackLoss = Quantity.Parse(Text(loss), loss.Name, 0, 1),
            Seed = Quantity.ParseInteger(Text(seed), seed.Name, long.MinValue, long.MaxValue),
        };
        string[] named = [.. (arguments.GetValue(arms) ?? []).SelectMany(list => list.Split(','))];
        return Checked(
            named.Length == 0
                ? settings
                : settings with
                {
                    Arms = [.. named.Select(name => KnownNames.Resolve(name, ArmNames, "arm"))],
                }
        );
    }

    private static Option<string> Flag(string name, string description, string usual) =>
        new(name) { Description = description, DefaultValueFactory = _ => usual };

    private static string WithoutUnit(string milliseconds) =>
        milliseconds.EndsWith("ms", StringComparison.OrdinalIgnoreCase) ? milliseconds[..^2] : milliseconds;

    private static ChannelSettings ReadChannel(string text)
    {
        ChannelSettings settings = ChannelSettings.Parse(text, ChannelFiles.Read);
        bool givesDoppler = text.Split(',').Any(item => KnownNames.Same(item.Split('=')[0].Trim(), "doppler"));
        return givesDoppler || settings.Fading is not { IsFixed: false }
            ? settings
            : settings with
            {
                DopplerHz = GoodputSettings.DefaultDopplerHz,
            };
    }

    private static GoodputSettings Checked(GoodputSettings settings)
    {
        settings.Channel.Fading?.RequireWidth(settings.Layout.Tones.Bandwidth);
        long cells = (long)settings.Runs * settings.Arms.Count * settings.SnrsDb.Count;
        string? excess = settings switch
        {
            { Arms.Count: > GoodputSettings.MostArms } =>
                $"There can be {GoodputSettings.MostArms} arms, not {settings.Arms.Count}.",
            { SnrsDb.Count: > GoodputSettings.MostPoints } =>
                $"There can be {GoodputSettings.MostPoints} SNRs, not {settings.SnrsDb.Count}.",
            _ when cells > GoodputSettings.MostTallies => "Arms times SNRs times frames may be at most 100 million.",
            _ => null,
        };
        return excess is null ? settings : throw new BadInputException(excess);
    }
}
