using Radio.Coding;
using Radio.Host.Speed;
using Radio.Phy;
using Radio.Shaping;
using Radio.Simulation;
using Radio.Vectors;

namespace Radio.Benchmarks;

/// <summary>Everything that is timed. The CPU-time table and the BenchmarkDotNet suites run the same work.</summary>
internal static class Catalogue
{
    private const string LargeQam = "pas,qam=1024,code=ldpc,code-length=1944,rate=3.75,shaped-bits=3";

    // As far above what that mode needs as the usual 30 dB is for pas.
    private const double LargeQamSnrDb = 37;

    private const string WideLdpc = "pas,layout=ht40,code=ldpc,rate=2.25";

    // Just above that mode's limit: every frame arrives, but the decoder has to iterate.
    private const double WideLdpcSnrDb = 15.5;

    private static readonly string[] Modes =
    [
        "legacy-54",
        "pas",
        "legacy-6",
        "pas,layout=ht40,rate=2.25",
        WideLdpc,
        "pas,layout=vht80,rate=2.25",
        "pas,layout=vht80,code=ldpc,rate=2.25",
        "pas,layout=he20,code=ldpc,rate=2.25",
        "vht80-mcs9,code=ldpc",
        "he20-mcs7,code=ldpc",
        "pas,qam=1024,code=ldpc,code-length=1944,rate=3.75,shaped-bits=2",
        LargeQam,
    ];

    // A 1500-byte frame, a 200-byte frame and a signal field.
    private static readonly int[] ViterbiBits = [12000, 1700, 18];

    public static IReadOnlyList<Entry> Entries { get; } =
    [.. Streams(), .. Adaptive(), .. Convolutional(), .. Ldpc(), .. Shaping(), .. Simulation()];

    public static Entry Find(string suite, string name) =>
        Entries.Single(entry => entry.Suite == suite && entry.Name == name);

    private static IEnumerable<Entry> Streams() =>
        [
            .. Modes.Select(mode => new Entry("Receive", mode, "samples", () =>
                AllDelivered(new FrameStream(Mode.Parse(mode))).Receiving()
            )),
            ReceivingAt(WideLdpc, WideLdpcSnrDb),
            ReceivingAt(LargeQam, LargeQamSnrDb),
            new("Receive", "noise", "samples", () =>
                FrameStream.Receiving(FrameStream.Noise(dc: default), new ReceiverOptions())
            ),
            new("Receive", "noise with DC", "samples", () =>
                FrameStream.Receiving(FrameStream.Noise(dc: new Iq(3, 1)), new ReceiverOptions())
            ),
            new("Receive", "noise at 40 MS/s", "samples", () =>
                FrameStream.Receiving(FrameStream.Noise(dc: default), new() { SampleRate = 40e6 })
            ),
            new("Receive", "noise at 40 MS/s, bandwidth given", "samples", () =>
                FrameStream.Receiving(FrameStream.Noise(dc: default), new() { SampleRate = 40e6, Bandwidth = 40e6 })
            ),
            new("Receive", "noise with a tone", "samples", () =>
                FrameStream.Receiving(WithTone(FrameStream.Noise(dc: default)), new ReceiverOptions())
            ),
            .. Modes.Select(mode => new Entry("Transmit", mode, "samples", () =>
                new FrameStream(Mode.Parse(mode)).Transmitting()
            )),
        ];

    private static IEnumerable<Entry> Adaptive() =>
        ((double[])[12, 20, 28]).SelectMany(snrDb =>
            (Entry[])
                [
                    new("Transmit", $"shaped-loaded link at {snrDb} dB", "samples", () =>
                        new AdaptiveWorkloads(snrDb).Sending()
                    ),
                    new("Receive", $"shaped-loaded link at {snrDb} dB", "samples", () =>
                        new AdaptiveWorkloads(snrDb).Receiving()
                    ),
                ]
        );

    private static Entry ReceivingAt(string mode, double snrDb) =>
        new("Receive", $"{mode} at {snrDb} dB", "samples", () =>
            AllDelivered(new FrameStream(Mode.Parse(mode), snrDb: snrDb)).Receiving()
        );

    private static IEnumerable<Entry> Convolutional() =>
        from bits in ViterbiBits
        select new Entry("Viterbi", $"{bits} bits", "bits", () => CodingWorkloads.Viterbi(bits, Simd.Width));

    private static IEnumerable<Entry> Ldpc()
    {
        foreach (
            (LdpcCode code, double ebN0Db) in new[]
            {
                (LdpcCode.Get(648, CodeRate.FiveSixths), 4.5),
                (LdpcCode.Get(1296, CodeRate.TwoThirds), 3),
            }
        )
        {
            string name = $"({code.Length},{code.InfoLength})";
            yield return new("Ldpc", $"{name} layered", "bits", () =>
                CodingWorkloads.Layered(code, ebN0Db, batch: 1, Simd.Width)
            );
            yield return new("Ldpc", $"{name} layered, batches of 32", "bits", () =>
                CodingWorkloads.Layered(code, ebN0Db, batch: 32, Simd.Width)
            );
            yield return new("Ldpc", $"{name} sum-product", "bits", () =>
                CodingWorkloads.SumProduct(code, ebN0Db, Simd.Width)
            );
            yield return new("Ldpc", $"{name} encoder", "bits", () => CodingWorkloads.LdpcEncoder(code));
        }
    }

    private static IEnumerable<Entry> Shaping()
    {
        ShaperSpec[] specs =
        [
            new(ShaperKind.Ess, 8, 216, 378),
            .. Enum.GetValues<ShaperKind>()
                .Select(kind => new ShaperSpec(kind, 8, 96, 168)
                {
                    Weights = kind == ShaperKind.Weighted ? [0, 12, 35, 69] : null,
                }),
        ];
        foreach (ShaperSpec spec in specs)
        {
            yield return new("Shaper", $"{spec.Kind} N={spec.Length} shape", "amplitudes", () =>
                ShaperWorkloads.Shape(spec)
            );
            yield return new("Shaper", $"{spec.Kind} N={spec.Length} deshape", "amplitudes", () =>
                ShaperWorkloads.Deshape(spec)
            );
        }
    }

    private static IEnumerable<Entry> Simulation() =>
        [
            new("Simulate", "pas at 18 dB", "frames", () => Simulating("pas", 18)),
            new("Simulate", "16-ASK LDPC at 21 dB", "frames", () =>
                Simulating("pas,qam=256,code=ldpc,rate=3,n=162", 21)
            ),
        ];

    private static Workload Simulating(string mode, double snrDb)
    {
        const int Frames = 100;
        var simulator = new FrameSimulator(new SimulationSettings { Mode = Mode.Parse(mode), SnrsDb = [snrDb] });
        long runs = 0;
        return new Workload(Frames, () => simulator.CountErrors(snrDb, Frames * runs++, Frames));
    }

    // The tone has whole cycles in any multiple of 64 samples, so it runs on when they are played again.
    private static Iq[] WithTone(Iq[] samples) =>
        [.. samples.Select((sample, n) => sample + Iq.Rotation(Math.Tau * 11 * n / 64) * 10)];

    private static FrameStream AllDelivered(FrameStream stream) =>
        stream.CountDelivered() == stream.Frames
            ? stream
            : throw new InvalidOperationException("The receiver lost a frame, so its speed does not count.");

    internal sealed record Entry(string Suite, string Name, string Unit, Func<Workload> Prepare);
}
