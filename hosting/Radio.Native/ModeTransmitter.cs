using System.Text.Json.Nodes;
using Radio.Coding;
using Radio.Phy;
using Radio.Phy.Waveform;

namespace Radio.Native;

/// <summary>Sends frames of one mode, with the options of <c>radio encode</c>.</summary>
internal sealed class ModeTransmitter : INativeObject
{
    private static readonly string[] Keys = ["mode", "sample_rate", "bandwidth", "offset", "window", "scrambler"];

    private readonly Lock gate = new();
    private readonly Mode mode;
    private readonly SampledTransmitter transmitter;
    private readonly int scramblerState;

    public ModeTransmitter(string json)
    {
        var options = new OpenOptions(json, "transmitter", Keys);
        mode = Mode.Parse(options.Text("mode") ?? throw options.Missing("mode"));
        transmitter = new(ReadSampling(options, mode));
        scramblerState = options.Integer("scrambler", 1, Scrambler.States) ?? 0;
    }

    public int SampleCount(int psduLength)
    {
        lock (gate)
        {
            return transmitter.SampleCount(mode, psduLength);
        }
    }

    public void Transmit(ReadOnlySpan<byte> psdu, Span<Iq> samples)
    {
        lock (gate)
        {
            transmitter.Transmit(mode, psdu, samples, scramblerState);
        }
    }

    public string Describe() =>
        new JsonObject { ["mode"] = mode.ToString(), ["sample_rate"] = transmitter.Sampling.SampleRate }.ToJsonString();

    // As everywhere, a rate under the mode's bandwidth narrows the channel to it.
    private static Sampling ReadSampling(OpenOptions options, Mode mode)
    {
        double? rate = options.Number("sample_rate", 1e5, 1e10);
        double? bandwidth = options.Number("bandwidth");
        if (bandwidth is double given && !mode.Layout.ChannelWidths.Contains(given))
        {
            string allowed = string.Join(" or ", mode.Layout.ChannelWidths.Select(hertz => hertz / 1e6));
            throw new BadInputException($"bandwidth: {mode} fills a channel of {allowed} MHz, not {given / 1e6} MHz.");
        }

        double width = bandwidth ?? Math.Min(mode.Bandwidth, rate ?? mode.Bandwidth);
        var sampling = new Sampling(rate ?? width, width)
        {
            Offset = options.Number("offset") ?? 0,
            Window = options.Switch("window"),
        };
        return sampling.Validate("sample_rate");
    }
}
