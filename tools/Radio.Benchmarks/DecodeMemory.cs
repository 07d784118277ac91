using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Radio.Benchmarks;

/// <summary>The memory of <c>radio decode</c> as a recording of three busy channels grows, with every output on.</summary>
internal static class DecodeMemory
{
    private const int Stretch = 1 << 21;

    /// <summary>Returns whether every frame was decoded.</summary>
    public static bool Print(string radio, double seconds, string offsets)
    {
        var band = new BusyBand(Stretch);
        int frames =
            band.Fill("legacy-54", 1500, -BusyBand.Spacing, levelDb: 0, gap: 1000)
            + band.Fill("ht20-mcs3", 300, 0, levelDb: 3, gap: 1000)
            + band.Fill("pas", 1000, BusyBand.Spacing, levelDb: 0, gap: 1000);
        var noisy = new Iq[Stretch];
        band.CopyWithNoise(snrDb: 30, noisy);

        DirectoryInfo folder = Directory.CreateTempSubdirectory("radio-benchmark");
        try
        {
            using Process decoder = Start(radio, offsets, folder.FullName);
            Task<long> lines = Task.Run(() => CountLines(decoder.StandardOutput));
            int stretches = (int)Math.Ceiling(seconds * BusyBand.SampleRate / Stretch);
            Feed(decoder, noisy, stretches);
            decoder.WaitForExit();
            Console.WriteLine($"{lines.Result} of {(long)stretches * frames} frames");
            return lines.Result == (long)stretches * frames;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static Process Start(string radio, string offsets, string folder)
    {
        string flags = $"--sample-rate {BusyBand.SampleRate / 1e6}M --offset={offsets} --json";
        string[] arguments =
        [
            "decode",
            "-",
            .. flags.Split(' '),
            "--pcap",
            "a.pcapng",
            "--annotations",
            "a.sigmf-meta",
        ];
        var start = new ProcessStartInfo(Path.GetFullPath(radio), arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        };
        return Process.Start(start)!;
    }

    private static void Feed(Process decoder, Iq[] samples, int stretches)
    {
        using Stream input = decoder.StandardInput.BaseStream;
        for (int fed = 1; fed <= stretches; fed++)
        {
            input.Write(MemoryMarshal.AsBytes(samples.AsSpan()));
            if (int.IsPow2(fed) || fed == stretches)
            {
                decoder.Refresh();
                double count = (double)fed * Stretch;
                Console.WriteLine(
                    $"{count / BusyBand.SampleRate, 7:0.00} s, {count * 8 / 1e9, 6:0.00} GB: "
                        + $"peak {decoder.PeakWorkingSet64 / 1e6:0} MB, "
                        + $"{count / 1e6 / decoder.TotalProcessorTime.TotalSeconds:0} MS a CPU-second"
                );
            }
        }
    }

    private static long CountLines(StreamReader output)
    {
        long lines = 0;
        while (output.ReadLine() is not null)
        {
            lines++;
        }

        return lines;
    }
}
