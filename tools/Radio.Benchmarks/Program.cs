using System.Runtime.InteropServices;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Radio;
using Radio.Benchmarks;
using Radio.Coding;
using Radio.Host.Speed;
using Radio.Input;
using Radio.Pas;
using Radio.Phy;

switch (args)
{
    case ["speed", .. var words]:
        PrintSpeeds(string.Join(' ', words));
        return 0;
    case ["loss", .. var words]:
        DecoderLoss.Print(string.Join(' ', words));
        return 0;
    case ["latency", string mode]:
        PipelineLatency.Print(mode);
        return 0;
    case ["throughput", string mode]:
        PipelineThroughput.Print(mode);
        return 0;
    case ["crowded", .. var words]:
        CrowdedSensitivity.Print(string.Join(' ', words));
        return 0;
    case ["memory", string radio, string seconds, string offsets] when File.Exists(radio):
        return DecodeMemory.Print(radio, Quantity.Parse(seconds, "SECONDS", 0.01, 1e5), offsets) ? 0 : 1;
    case ["ber"]:
        PrintViterbiBitErrorRate();
        return 0;
    case ["streams", string folder]:
        return WriteStreams(folder);
    case ["calibrate"]:
        ToleranceCalibration.Print();
        return 0;
    case ["calibrate-link"]:
        ReceiverCalibration.Print();
        return 0;
    case ["advice", string channel, string rate, string mode, string payload]:
        ModeSearch.Print(
            channel,
            Fraction.Nearest(Quantity.Parse(rate, "RATE", 0.05, 5), 100),
            mode,
            (int)Quantity.ParseInteger(payload, "BYTES", Fcs.Length, Mode.MaxPsduLength)
        );
        return 0;
    case ["suites", .. var options]:
        return RunSuites(options);
    default:
        Console.Error.WriteLine(
            """
            speed [TEXT]      work a CPU-second, for each row whose name holds TEXT
            loss [TEXT]       decibels that the integer decoders lose to floating-point ones
            latency MODE      delay from a frame's last sample to its delivery, at half load
            throughput MODE   samples a second that the receive pipeline takes on all cores
            crowded [TEXT]    the SNR that a channel needs beside busy neighbours or under a tone
            memory RADIO SECONDS OFFSETS
                              the memory of the executable RADIO while it decodes three busy channels
            ber               the Viterbi decoder's bit error rate on the frames that it is timed on
            streams FOLDER    write the timed streams as cf32 files, for other receivers
            calibrate         measure what each code tolerates, and print CodeTolerances.cs
            calibrate-link    the same for adaptive frames and the whole receiver: ReceiverTolerances.cs
            advice CHANNEL RATE MODE BYTES
                              simulate the modes that design chooses among, in the layout and code of MODE
            suites [OPTIONS]  BenchmarkDotNet, with its own options, like --filter '*Viterbi*'
            """
        );
        return 2;
}

static void PrintSpeeds(string filter)
{
    Console.WriteLine(Machine.Current);
    foreach (Catalogue.Entry entry in Catalogue.Entries)
    {
        string name = $"{entry.Suite} {entry.Name}";
        if (name.Contains(filter, StringComparison.OrdinalIgnoreCase))
        {
            double rate = entry.Prepare().MeasureRate(TimeSpan.FromSeconds(0.5));
            Console.WriteLine($"{name, -82}{RateColumn.Format(rate, entry.Unit)} a CPU-second");
        }
    }
}

static void PrintViterbiBitErrorRate()
{
    const int Frames = 1000,
        InfoBits = 12000;
    var decoder = new ViterbiDecoder();
    var decoded = new byte[InfoBits / 8 + 1];
    double errors = 0;
    for (int frame = 0; frame < Frames; frame++)
    {
        (byte[] bits, sbyte[] llrs) = CodingWorkloads.ViterbiFrame(frame, InfoBits);
        decoder.Decode(llrs, decoded);
        errors += CodingWorkloads.BitErrors(bits, decoded);
    }

    Console.WriteLine($"Viterbi: {errors} errors in {Frames * InfoBits} bits, {errors / Frames / InfoBits:0.00e0}");
}

static int WriteStreams(string folder)
{
    if (Path.Exists(folder))
    {
        Console.Error.WriteLine($"{folder} exists already; name a new folder.");
        return 2;
    }

    void Write(string name, Iq[] samples) =>
        File.WriteAllBytes(Path.Combine(folder, $"{name}.cf32"), MemoryMarshal.AsBytes(samples.AsSpan()));

    Directory.CreateDirectory(folder);
    Write("noise", FrameStream.Noise(dc: default));
    foreach (string mode in (string[])["legacy-6", "legacy-54"])
    {
        var stream = new FrameStream(Mode.Parse(mode));
        Write(mode, stream.Samples);
        Console.WriteLine($"{mode}.cf32 holds {stream.Frames} frames");
    }

    return 0;
}

// In this process, which saves building the solution again for each run.
static int RunSuites(string[] options)
{
    ManualConfig config = DefaultConfig
        .Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance).AsDefault())
        .AddColumn(new RateColumn())
        .WithSummaryStyle(SummaryStyle.Default.WithMaxParameterColumnWidth(40));
    Summary[] summaries = [.. BenchmarkSwitcher.FromAssembly(typeof(Suite).Assembly).Run(options, config)];
    return summaries.Any(summary =>
        summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success)
    )
        ? 1
        : 0;
}
