using System.CommandLine;

namespace Radio.Host.Cli;

internal sealed record Example(string Purpose, string Line);

/// <summary>The examples in every command's help. None of them makes this PC's radio transmit.</summary>
internal static class Examples
{
    private static readonly Example[] FirstSteps =
    [
        new("Measure what shaping saves, with no radio", "radio experiment"),
        new("Watch a simulated link at http://127.0.0.1:8211", "radio daemon"),
        new("Show a command's flags and examples", "radio help experiment"),
    ];

    private static readonly Dictionary<string, Example[]> ByCommand = new()
    {
        ["experiment"] =
        [
            new("Uniform against shaped 64-QAM in white noise", "radio experiment"),
            new(
                "Your own arms in multipath; the first is the baseline",
                "radio experiment --mode pas,code-rate=3/4,shaper=none --mode pas,shaper=ccdm --channel hiperlan2-a"
            ),
            new("The gain against the payload", "radio experiment --vary payload=100,400,1500"),
        ],
        ["goodput"] =
        [
            new("Adaptive shaped links against Wi-Fi's best MCS", "radio goodput"),
            new(
                "Two arms on another channel; the first is the baseline",
                "radio goodput --channel hiperlan2-c --arm standard --arm shaped-loaded"
            ),
            new(
                "On two radios, with a daemon on the transmitting PC",
                "radio goodput --device driver=uhd --peer http://192.0.2.7:8211 --max-tx-gain 60"
            ),
        ],
        ["report"] = [new("Two runs on one page", "radio report results/cable results/antennas --out comparison")],
        ["daemon"] =
        [
            new("A simulated link, with its dashboard at http://127.0.0.1:8211", "radio daemon"),
            new(
                "Decode samples from GNU Radio, and keep the frames for Wireshark",
                "radio daemon --iq-in tcp://127.0.0.1:5556 --pcap frames.pcapng"
            ),
            new("A simulated link that follows its channel", "radio daemon --mode auto"),
            new("Listen to Wi-Fi channel 1", "radio daemon --device driver=hackrf --frequency 2.412G"),
        ],
        ["send"] =
        [
            new(
                "Ten packets for a daemon that has --packets-in tcp://127.0.0.1:5557",
                "radio send --to tcp://127.0.0.1:5557 --count 10 hello"
            ),
        ],
        ["devices"] =
        [
            new("List the radios", "radio devices"),
            new("Show the rates and gains of one", "radio devices --device driver=hackrf"),
        ],
        ["encode"] =
        [
            new(
                "One shaped frame that says Hello",
                "echo 48656c6c6f | radio encode --mode pas --psdu - --add-fcs --out hello.cf32"
            ),
            new(
                "A list of frames as oversampled 802.11n in SigMF",
                "radio encode --mode ht20-mcs3 --psdu frames.txt --sample-rate 40M --out frames.sigmf-meta"
            ),
        ],
        ["decode"] =
        [
            new("List the frames, and keep them for Wireshark", "radio decode hello.cf32 --pcap hello.pcapng"),
            new("A raw file of 8-bit samples, as JSON", "radio decode air.bin --format cs8 --sample-rate 20M --json"),
        ],
        ["measure"] =
        [
            new("The quality of recorded frames, with plots", "radio measure frames.cf32 --out quality"),
            new("That of the frames on the air", "radio measure --device driver=hackrf --frequency 2.412G"),
        ],
        ["deshape"] = [new("What the shaped frames in a Wi-Fi card's capture carry", "radio deshape capture.pcapng")],
        ["shaper"] =
        [
            new("The paper's running example", "radio shaper --ask 8 --n 96 --emax 1120"),
            new("The sequence with index 7", "radio shaper --n 4 --emax 28 --index 7"),
            new("CCDM with a given composition", "radio shaper --composition 37,30,19,10"),
            new("Shape a file of bits", "radio shaper --n 96 --bits 168 --shape bits.txt"),
        ],
        ["design"] =
        [
            new("The best uniform and shaped modes indoors", "radio design --rate 2.25 --channel hiperlan2-a"),
            new("The highest rate at each SNR", "radio design --snr 10:2:24"),
        ],
        ["simulate"] =
        [
            new("Frame error rates of the default shaped mode", "radio simulate --mode pas --snr 16:0.5:18"),
            new(
                "One of four parts of a run in fading, for radio merge",
                "radio simulate --mode pas,code=ldpc --channel rayleigh --snr 18:1:22 --shard 1/4 --out shard-1.jsonl"
            ),
        ],
        ["merge"] = [new("Add up all the parts", "radio merge shard-*.jsonl")],
        ["paper"] = [new("A first look, with a tenth of the errors at each point", "radio paper --quick")],
        ["bench"] =
        [
            new("The usual modes", "radio bench"),
            new("One mode near its limit", "radio bench --mode pas,layout=ht40 --snr 19"),
        ],
        ["help"] = [new("The flags and examples of one command", "radio help decode")],
        ["completion"] =
        [
            new("For bash, in ~/.bashrc", "source <(radio completion bash)"),
            new("For zsh, in ~/.zshrc after compinit", "source <(radio completion zsh)"),
            new("For fish, once", "radio completion fish > ~/.config/fish/completions/radio.fish"),
        ],
    };

    public static IReadOnlyList<Example> Of(Command command) =>
        command is RootCommand ? FirstSteps : ByCommand.GetValueOrDefault(command.Name, []);
}
