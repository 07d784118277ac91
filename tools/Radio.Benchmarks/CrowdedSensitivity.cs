using Radio.Phy;

namespace Radio.Benchmarks;

/// <summary>The SNR for 10 % packet errors in a wide recording: alone, between busy neighbours, and under a tone.</summary>
internal static class CrowdedSensitivity
{
    private const int PsduLength = 1000;
    private const int LeastFrames = 300;
    private const double TargetErrors = 0.1;
    private const double StepDb = 0.5;
    private const int MostSteps = 20;

    // Off centre, with the neighbours reaching almost to the edge of the band.
    private const double Offset = 1.3e6;

    private static readonly (string Mode, double SnrDb)[] Modes =
    [
        ("legacy-6", -0.5),
        ("legacy-24", 8),
        ("legacy-54", 17),
        ("he20-mcs7", 18.5),
    ];

    private static readonly (string Name, Action<BusyBand> Add)[] Companies =
    [
        ("alone", _ => { }),
        ("neighbours at 0 dB", band => AddNeighbours(band, 0)),
        ("neighbours at +10 dB", band => AddNeighbours(band, 10)),
        ("neighbours at +20 dB", band => AddNeighbours(band, 20)),
        ("tone at -3 dB", band => band.AddTone(Offset + 3.3e6, -3)),
        ("tone at +20 dB", band => band.AddTone(Offset + 3.3e6, 20)),
    ];

    public static void Print(string filter)
    {
        Console.WriteLine($"{"", -24}{string.Concat(Modes.Select(mode => $"{mode.Mode, 12}"))}");
        foreach ((string name, Action<BusyBand> add) in Companies.Where(company => company.Name.Contains(filter)))
        {
            IEnumerable<string> cells = Modes.Select(mode => $"{Crossing(mode.Mode, mode.SnrDb, add), 12:0.0}");
            Console.WriteLine($"{name, -24}{string.Concat(cells)}");
        }
    }

    private static void AddNeighbours(BusyBand band, double levelDb)
    {
        band.Fill("legacy-54", 1500, Offset - BusyBand.Spacing, levelDb, gap: 1000);
        band.Fill("ht20-mcs3", 700, Offset + BusyBand.Spacing, levelDb, gap: 1000);
    }

    // Walks towards the target and interpolates the logarithm of the error rate across it. NaN if it is out of reach.
    private static double Crossing(string mode, double snrDb, Action<BusyBand> addCompany)
    {
        var band = new BusyBand(1 << 21);
        int frames = band.Fill(mode, PsduLength, Offset, levelDb: 0, gap: 1500);
        addCompany(band);
        double errors = ErrorRate(band, frames, snrDb);
        double step = errors > TargetErrors ? StepDb : -StepDb;
        for (int i = 0; i < MostSteps; i++, snrDb += step)
        {
            double next = ErrorRate(band, frames, snrDb + step);
            if (next > TargetErrors != errors > TargetErrors)
            {
                return snrDb + step * Math.Log(TargetErrors / errors) / Math.Log(next / errors);
            }

            errors = next;
        }

        return double.NaN;
    }

    private static double ErrorRate(BusyBand band, int frames, double snrDb)
    {
        var options = new ReceiverOptions
        {
            SampleRate = BusyBand.SampleRate,
            Bandwidth = 20e6,
            Offsets = [Offset],
        };
        var receiver = new Receiver(options, _ => { });
        var noisy = new Iq[band.Samples.Length];
        int sent = 0;
        for (; sent < LeastFrames; sent += frames)
        {
            band.CopyWithNoise(snrDb, noisy);
            receiver.Push(noisy);
        }

        receiver.Flush();
        return Math.Max(sent - receiver.Counters.Frames, 0.5) / sent;
    }
}
