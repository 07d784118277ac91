using System.CommandLine;
using System.Numerics.Tensors;
using Radio.Coding;
using Radio.Files;
using Radio.Host.Cli;
using Radio.Input;
using Radio.Phy;
using Radio.Phy.Decoding;
using Radio.Phy.Waveform;
using Radio.Streaming;

namespace Radio.Host.Commands;

internal sealed class EncodeCommand : RadioCommand
{
    public const int MaxGap = 100_000_000;

    // The most that a block acknowledgement of 802.11ax covers.
    private const int MostAggregated = 256;

    // I and Q then reach full scale at 5.6 standard deviations.
    private const double IntegerBackOffDb = 12;

    private readonly Option<string> mode = new("--mode")
    {
        Description = "The waveform, like legacy-54, vht80-mcs9, he20-mcs7 or pas.",
        Required = true,
    };
    private readonly Option<string> psdus = new("--psdu")
    {
        Description = "A file of PSDUs in hex, FCS included, one a line; - is standard input.",
        Required = true,
    };
    private readonly Option<string> output = new("--out")
    {
        Description = "The file: .cf32, .cf64, .cs16, .cs8, .cu8, .wav, .sigmf-data or .sigmf; - is standard output.",
        Required = true,
    };
    private readonly Option<string> gap = new("--gap")
    {
        Description = "Zero samples before each frame and after the last.",
        DefaultValueFactory = _ => "400",
    };
    private readonly Option<string> format = new("--format")
    {
        Description = "cf32, cf64, cs16, cs8 or cu8, where the extension does not say.",
    };
    private readonly Option<string> backOff = new("--back-off")
    {
        Description = "Mean frame power in dB below full scale. The default is 0 for floats and 12 for integers.",
    };
    private readonly Option<string> bandwidth = new("--bandwidth")
    {
        Description = "10M or 5M slows the frames down for the narrow channels of 802.11p.",
    };
    private readonly Option<string> sampleRate = new("--sample-rate")
    {
        Description = "Above the bandwidth this oversamples, up to 16 times, and windows the symbols.",
    };
    private readonly Option<string> offset = new("--offset")
    {
        Description = "Put the channel's centre this many hertz above that of the samples.",
    };
    private readonly Option<bool> window = new("--window")
    {
        Description = "Window the symbols even at the channel's own rate.",
    };
    private readonly Option<string> scrambler = new("--scrambler")
    {
        Description = "The scrambler state of every frame, 1 to 127. The default counts up from 1.",
    };
    private readonly Option<bool> addFcs = new("--add-fcs")
    {
        Description = "The lines have no FCS: append one to each.",
    };

    private readonly Option<string> aggregate = new("--aggregate")
    {
        Description = "Send this many PSDUs in each frame, as an A-MPDU. For HT, VHT and HE modes.",
    };

    public EncodeCommand()
        : base("encode", "Turn a list of PSDUs into an IQ file.")
    {
        Option[] sampling = [bandwidth, sampleRate, offset, window];
        Option[] framing = [scrambler, addFcs, aggregate];
        foreach (Option option in (Option[])[mode, psdus, output, gap, format, backOff, .. sampling, .. framing])
        {
            Options.Add(option);
        }
    }

    public override Task RunAsync(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        Mode waveform = Mode.Parse(arguments.GetRequiredValue(mode));
        string path = arguments.GetRequiredValue(output);
        if (path == UserFiles.StandardStream && terminal.Json)
        {
            throw new BadInputException("--json and --out - both need standard output. Leave one of them out.");
        }

        SampleFormat stored = RecordingNames.ChooseFormat(
            path,
            arguments.GetValue(format) is string name ? SampleFormat.Parse(name, format.Name) : null
        );
        double backOffDb =
            arguments.GetValue(backOff) is string decibels ? Quantity.Parse(decibels, backOff.Name, 0, 100)
            : stored.IsFloat ? 0
            : IntegerBackOffDb;
        int gapSamples = (int)Quantity.ParseInteger(arguments.GetRequiredValue(gap), gap.Name, 0, MaxGap);
        int state = arguments.GetValue(scrambler) is string text
            ? (int)Quantity.ParseInteger(text, scrambler.Name, 1, Scrambler.States)
            : 0;
        var transmitter = new SampledTransmitter(ReadSampling(arguments, waveform));
        double rate = transmitter.Sampling.SampleRate;

        // Every line is checked before the output is touched.
        List<Frame> frames = ReadFrames(arguments, waveform, state, terminal);
        int[] lengths = [.. frames.Select(frame => transmitter.SampleCount(waveform, frame.Field))];

        var samples = new Iq[lengths.Max()];
        long clipped = 0;
        using (var writer = new IqFileWriter(path, stored, rate, frequency: null, terminal.Warn))
        {
            foreach ((FieldHeader field, byte[] bytes, bool fcsOk) in frames)
            {
                stop.ThrowIfCancellationRequested();
                Span<Iq> frame = samples.AsSpan(0, transmitter.Transmit(waveform, field, bytes, samples));
                TensorPrimitives.Multiply(
                    Iq.AsFloats(frame),
                    (float)Decibels.ToAmplitude(-backOffDb),
                    Iq.AsFloats(frame)
                );
                clipped += stored.IsFloat && backOffDb == 0 ? 0 : FullScale.Limit(frame);
                writer.WriteZeros(gapSamples);
                (int start, int length) = transmitter
                    .WithoutFades(waveform, frame.Length)
                    .GetOffsetAndLength(frame.Length);
                writer.Annotate(new FrameAnnotation(writer.Position + start, length, waveform.ToString(), fcsOk));
                writer.Write(frame);
            }

            writer.WriteZeros(gapSamples);
        }

        if (clipped > 0)
        {
            terminal.Warn($"{clipped} samples were clipped to full scale. A larger --back-off avoids that.");
        }

        long total = gapSamples + lengths.Sum(length => (long)gapSamples + length);
        terminal.WriteJson(
            new
            {
                Mode = waveform.ToString(),
                Frames = frames.Count,
                Samples = total,
                SampleRate = rate,
                Format = stored.ToString(),
                Clipped = clipped,
            }
        );
        if (!terminal.Json)
        {
            string written = $"{frames.Count} {waveform} frame{(frames.Count == 1 ? "" : "s")}";
            terminal.Note($"Wrote {written} to {path}: {total} {stored} samples at {SampleRates.Text(rate)}.");
        }

        return Task.CompletedTask;
    }

    private static Frame OneFrame(Mode waveform, byte[] psdu, int state) =>
        new(DataFieldCodec.Plan(waveform, psdu.Length, state), psdu, Fcs.IsValid(psdu));

    private static Frame Aggregated(Mode waveform, byte[][] parts, int state)
    {
        byte[] joined = Aggregate.Join(waveform, parts);
        return new(
            DataFieldCodec.PlanAggregate(waveform, joined.Length, state),
            joined,
            parts.All(part => Fcs.IsValid(part))
        );
    }

    private List<Frame> ReadFrames(ParseResult arguments, Mode waveform, int state, Terminal terminal)
    {
        string path = arguments.GetRequiredValue(psdus);
        bool appendFcs = arguments.GetValue(addFcs);
        int? perFrame = arguments.GetValue(aggregate) is string count
            ? (int)Quantity.ParseInteger(count, aggregate.Name, 1, MostAggregated)
            : null;
        List<HexLine> lines = HexList.Read(
            path,
            "PSDU list",
            waveform.Format.MaxPsduLength - (appendFcs ? Fcs.Length : 0)
        );
        var frames = new List<Frame>();
        foreach (HexLine[] group in lines.Chunk(perFrame ?? 1))
        {
            try
            {
                byte[][] parts = [.. group.Select(line => appendFcs ? Fcs.Append(line.Bytes) : line.Bytes)];
                frames.Add(perFrame is null ? OneFrame(waveform, parts[0], state) : Aggregated(waveform, parts, state));
            }
            catch (BadInputException error)
            {
                string where = group is [HexLine only]
                    ? $"Line {only.Number}"
                    : $"Lines {group[0].Number} to {group[^1].Number}";
                throw new BadInputException($"{where} of the PSDU list '{path}': {error.Message}", error);
            }
        }

        int[] badLines = appendFcs
            ? []
            : [.. lines.Where(line => !Fcs.IsValid(line.Bytes)).Select(line => line.Number)];
        if (badLines.Length > 0)
        {
            terminal.Warn(
                $"{badLines.Length} of {lines.Count} PSDUs do not end in a valid FCS, "
                    + $"the first on line {badLines[0]}. Receivers will drop them; --add-fcs appends one."
            );
        }

        return frames;
    }

    // As everywhere, a rate under the mode's bandwidth narrows the channel to it.
    private Sampling ReadSampling(ParseResult arguments, Mode waveform)
    {
        double? rate = arguments.GetValue(sampleRate) is string text
            ? Quantity.Parse(text, sampleRate.Name, 1e5, 1e10)
            : null;
        double width = Width(waveform, arguments.GetValue(bandwidth));
        width = arguments.GetValue(bandwidth) is null ? Math.Min(width, rate ?? width) : width;
        var sampling = new Sampling(rate ?? width, width)
        {
            Offset = arguments.GetValue(offset) is string shift ? Quantity.Parse(shift, offset.Name) : 0,
            Window = arguments.GetValue(window),
        };
        return sampling.Validate(sampleRate.Name);
    }

    private double Width(Mode waveform, string? typed)
    {
        double rate = typed is null ? waveform.Bandwidth : Quantity.Parse(typed, bandwidth.Name);
        IReadOnlyList<double> widths = waveform.Layout.ChannelWidths;
        string[] names = [.. widths.Select(width => $"{(int)(width / 1e6)}M")];
        string allowed = names is [string only] ? only : $"{string.Join(", ", names[..^1])} or {names[^1]}";
        return widths.Contains(rate)
            ? rate
            : throw new BadInputException($"{bandwidth.Name}: {waveform} fills a channel of {allowed}, not {typed}.");
    }

    private sealed record Frame(FieldHeader Field, byte[] Bytes, bool FcsOk);
}
