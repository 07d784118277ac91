using System.Numerics;
using Radio.Coding;

namespace Radio.Phy.Tests.Formats;

/// <summary>Reads a loaded frame's points by the words of docs/frame-formats.md alone, with none of the codec's parts.</summary>
public class AdaptiveByTheManualTests
{
    private const string Map = "0000123568acefecbbaa99889abefhizz865434334568cehfdaa";
    private const int Level = 700;
    private const int Tones = 52;

    private static readonly (double FromDb, int M, int S, int K)[] Rungs =
    [
        (double.MinValue, 0, 0, 0),
        (0.5, 1, 0, 0),
        (5, 2, 1, 124),
        (7.25, 2, 1, 188),
        (9, 2, 1, 220),
        (10.25, 3, 2, 284),
        (11.25, 3, 2, 348),
        (13, 3, 2, 412),
        (15.25, 3, 2, 476),
        (16.75, 4, 2, 348),
        (19, 4, 2, 412),
        (21.5, 4, 2, 476),
    ];

    private readonly Dictionary<(int S, int Length, int Budget), BigInteger> counts = [];

    [Fact]
    public void TheManualIsEnoughToReadALoadedFrame()
    {
        Mode mode = Mode.Parse($"adaptive,code-rate=3/4,ladder=shaped,level={Level},map={Map}");
        byte[] psdu = AdaptiveFrameTests.Psdu(700, 3);
        int symbols = DataFieldCodec.Plan(mode, psdu.Length, 93).Symbols;
        var points = new Iq[symbols * Tones];
        new DataFieldCodec().Encode(mode, psdu, 93, points);

        var classes = Enumerable
            .Range(0, Tones)
            .Select(j =>
                Rungs.Last(rung =>
                    32 * rung.FromDb
                    <= Level + 13 * j % 32 - 32 * "0123456789abcdefghijklmnopqrstuvwxyz".IndexOf(Map[j])
                )
            )
            .ToArray();
        double boost = Math.Min(2, (double)Tones / classes.Count(kind => kind.M > 0));
        int[][] values = [.. Enumerable.Range(0, Tones).Select(j => OddIntegers(points, j, classes[j], boost))];

        IEnumerable<byte> Planes(bool shaped) =>
            from turn in Enumerable.Range(0, Tones)
            let j = 11 * turn % Tones
            from bit in Enumerable.Range(0, classes[j].M)
            where shaped == (bit >= 1 && bit <= classes[j].S)
            from value in values[j]
            let place = (value + (1 << classes[j].M) - 1) / 2
            select (byte)((place ^ (place >> 1)) >> (classes[j].M - 1 - bit) & 1);
        byte[] sequence = [.. Planes(shaped: true), .. Planes(shaped: false)];
        int information = AssertCodewords(sequence);

        List<byte> data = [];
        foreach (
            var group in Enumerable
                .Range(0, Tones)
                .Where(j => classes[j].S > 0)
                .OrderBy(j => classes[j].S)
                .GroupBy(j => classes[j])
        )
        {
            (_, int m, int s, int k) = group.Key;
            foreach (
                int[] block in group
                    .SelectMany(j => values[j])
                    .Select(value => Math.Abs(value) / 2 >> (m - 1 - s))
                    .Chunk(256)
            )
            {
                data.AddRange(IndexBits(block, s, k));
            }
        }

        data.AddRange(sequence[Planes(shaped: true).Count()..information]);
        byte[] bytes =
        [
            .. data.Chunk(8).Take(psdu.Length).Select(eight => (byte)eight.Select((bit, n) => bit << n).Sum()),
        ];
        Scrambler.Apply(bytes, 93);
        Whitening.Apply(bytes);
        Assert.Equal(psdu, bytes);
    }

    private static int AssertCodewords(byte[] sequence)
    {
        int count = (sequence.Length + 1943) / 1944;
        int longest = (sequence.Length + count - 1) / count;
        int info = (3 * longest + 3) / 4;
        LdpcCode code = LdpcCode.Get(648 * ((longest + 647) / 648), CodeRate.ThreeQuarters);
        for (int i = 0; i < count; i++)
        {
            byte[] sent = [.. sequence.Where((_, t) => t % count == i)];
            byte[] codeword = new byte[code.Length];
            code.Encode([.. sent[..info], .. new byte[code.InfoLength - info]], codeword);
            List<byte>[] blocks =
            [
                .. codeword[code.InfoLength..].Chunk(code.BlockSize).Select(block => block.ToList()),
            ];
            foreach (int block in (int[])[1, 5, 3, 2, 4, 0])
            {
                int excess = Math.Min(code.BlockSize, blocks.Sum(kept => kept.Count) - (sent.Length - info));
                blocks[block].RemoveRange(code.BlockSize - excess, excess);
            }

            Assert.Equal(blocks.SelectMany(block => block), sent[info..]);
        }

        return count * info;
    }

    private int[] OddIntegers(Iq[] points, int tone, (double, int M, int S, int K) kind, double boost)
    {
        float[] values =
        [
            .. points.Where((_, n) => n % Tones == tone).SelectMany(point => (float[])[point.I, point.Q]),
        ];
        if (kind.M == 0)
        {
            Assert.All(values, value => Assert.Equal(0, value));
            return [];
        }

        int budget = kind.S == 0 ? 0 : Budget(kind.S, kind.K);
        BigInteger weights = Enumerable
            .Range(1, budget)
            .Aggregate(BigInteger.Zero, (sum, w) => sum + w * (Count(kind.S, 256, w) - Count(kind.S, 256, w - 1)));
        double inner = 1 + (budget == 0 ? 0 : 8 * (double)weights / (double)Count(kind.S, 256, budget) / 256);
        double spacing = Math.Pow(4, kind.M - 1 - kind.S);
        double scale = Math.Sqrt(boost / (2 * (spacing * inner + (spacing - 1) / 3)));
        Assert.All(values, value => Assert.Equal(1, Math.Abs(value / scale) % 2, 1e-4));
        return [.. values.Select(value => (int)Math.Round(value / scale))];
    }

    private IEnumerable<byte> IndexBits(int[] levels, int s, int k)
    {
        int budget = Budget(s, k) * levels.Length / 256;
        int bits = levels.Length == 256 ? k : (int)Count(s, levels.Length, budget).GetBitLength() - 1;
        BigInteger index = 0;
        for (int n = 0; n < levels.Length; budget -= Weight(levels[n++]))
        {
            for (int lower = 0; lower < levels[n]; lower++)
            {
                index += Count(s, levels.Length - 1 - n, budget - Weight(lower));
            }
        }

        return Enumerable.Range(0, bits).Select(bit => (byte)(index >> bit & 1));
    }

    private static int Weight(int level) => level * (level + 1) / 2;

    private int Budget(int s, int k) =>
        Enumerable.Range(0, 2000).First(budget => Count(s, 256, budget) >= BigInteger.One << k);

    private BigInteger Count(int s, int length, int budget)
    {
        if (budget < 0 || length == 0)
        {
            return budget < 0 ? 0 : 1;
        }

        if (!counts.TryGetValue((s, length, budget), out BigInteger count))
        {
            for (int level = 0; level < 1 << s; level++)
            {
                count += Count(s, length - 1, budget - Weight(level));
            }

            counts[(s, length, budget)] = count;
        }

        return count;
    }
}
