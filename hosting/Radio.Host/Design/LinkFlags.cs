using System.CommandLine;
using Radio.Channels;
using Radio.Host.Cli;
using Radio.Input;
using Radio.Pas.Design;
using Radio.Phy;
using Radio.Phy.Formats;
using Radio.Simulation;
using Radio.Simulation.Advice;

namespace Radio.Host.Design;

/// <summary>The flags of <c>radio design</c> that describe the channel and the frames.</summary>
internal sealed class LinkFlags
{
    private readonly Option<string> channel = new("--channel")
    {
        Description = "awgn, a fading model like rayleigh or hiperlan2-a, or file=PATH for a measured channel.",
        DefaultValueFactory = _ => "awgn",
    };
    private readonly Option<string> code = new("--code")
    {
        Description = "The code of the best modes: ldpc (1944 bits), ldpc-1296, ldpc-648 or bcc.",
        DefaultValueFactory = _ => "ldpc",
    };
    private readonly Option<string> layout = new("--layout")
    {
        Description = $"The layout of the best modes: {string.Join(", ", PasFormat.Instance.Layouts)}.",
        DefaultValueFactory = _ => "legacy",
    };
    private readonly Option<string> payload = new("--payload")
    {
        Description = "Bytes in a frame of the best modes.",
        DefaultValueFactory = _ => "1500",
    };
    private readonly Option<string> errorRate = new("--target-fer")
    {
        Description = "The frame error rate at which the best modes are compared.",
        DefaultValueFactory = _ => $"{ModeRanking.DefaultErrorRate}",
    };

    public static readonly Dictionary<string, string> Codes = new()
    {
        ["ldpc"] = "code=ldpc,code-length=1944",
        ["ldpc-1944"] = "code=ldpc,code-length=1944",
        ["ldpc-1296"] = "code=ldpc,code-length=1296",
        ["ldpc-648"] = "code=ldpc",
        ["bcc"] = "code=bcc",
    };

    public Option[] All => [channel, code, layout, payload, errorRate];

    /// <summary>Whether the user said anything of the frames, rather than leaving them to the defaults.</summary>
    public bool DescribesFrames(ParseResult arguments) => All.Skip(1).Any(arguments.Has);

    public (DesignChannel Channel, ModeRanking Ranking) Read(ParseResult arguments, Terminal terminal)
    {
        ChannelSettings settings = ChannelSettings.Parse(arguments.GetRequiredValue(channel), ChannelFiles.Read);
        if (settings != new ChannelSettings { Fading = settings.Fading })
        {
            terminal.Warn(
                "The design sees the channel's fading and none of its other settings. 'radio experiment' measures those."
            );
        }

        string codeKeys = Codes[KnownNames.Resolve(arguments.GetRequiredValue(code), Codes.Keys, "code")];
        string layoutName = KnownNames.Resolve(
            arguments.GetRequiredValue(layout),
            PasFormat.Instance.Layouts.Select(known => known.Name),
            "layout"
        );
        ModeSpec like = ModeText.Read($"pas,layout={layoutName},{codeKeys}");
        settings.Fading?.RequireWidth(like.Layout.Tones.Bandwidth);
        ModeRanking ranking = ModeRanking.For(
            like,
            settings.Fading,
            (int)Quantity.ParseInteger(arguments.GetRequiredValue(payload), payload.Name, 16, Mode.MaxPsduLength),
            Quantity.Parse(arguments.GetRequiredValue(errorRate), errorRate.Name, ModeRanking.LeastErrorRate, 0.5)
        );
        string name = settings.Fading?.Name ?? DesignChannel.Awgn.Name;
        DesignChannel? exact = settings.Fading?.Source is null
            ? DesignChannel.All.FirstOrDefault(known => known.Name == name)
            : null;
        return (exact ?? DesignChannel.WithGains(name, ranking.Draws.AllGainsDb), ranking);
    }
}
