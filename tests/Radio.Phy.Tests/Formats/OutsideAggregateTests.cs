using System.Globalization;
using Radio.Phy.Decoding;
using Radio.Phy.Formats;
using Radio.Phy.Headers;
using Radio.Phy.Tests.Air;

namespace Radio.Phy.Tests.Formats;

/// <summary>VHT, HE and aggregated HT frames in both directions, against other transmitters' samples.</summary>
public class OutsideAggregateTests
{
    // The files hold whole numbers, and give their frames this mean amplitude.
    private const float Level = 4096;

    [SkippableTheory]
    [InlineData("vht20")]
    [InlineData("vht40")]
    [InlineData("vht80")]
    [InlineData("he20")]
    public void EveryFrameIsFoundWithItsModeAndPlace(string folder)
    {
        foreach (Recording recording in Recording.In(folder))
        {
            var options = new ReceiverOptions { SampleRate = recording.SampleRate, Bandwidth = recording.SampleRate };
            List<ReceivedFrame> frames = Scene.Receive(recording.Samples, options, 997, out ReceiverCounters counters);
            Row[] rows = Rows(folder, recording);

            Assert.Equal(recording.Psdus, frames.Select(Scene.Hex));
            Assert.Equal(
                rows.SelectMany(row => Enumerable.Repeat((row.Start, Mode.Parse(row.Mode), true), row.Parts.Length)),
                frames.Select(frame => ((int)frame.Sample, frame.Mode, frame.Aggregated))
            );
            Assert.Equal((rows.Length, 0), (counters.Detections, counters.BadFcs));
        }
    }

    [SkippableTheory]
    [InlineData("vht20")]
    [InlineData("vht40")]
    [InlineData("vht80")]
    public void OurVhtFramesAreTheirsSampleForSample(string folder)
    {
        foreach (Recording recording in Recording.In(folder))
        {
            foreach (Row row in Rows(folder, recording))
            {
                (FieldHeader field, Iq[] ours) = Send(Mode.Parse(row.Mode), row.Parts, row["scrambler"]);
                Assert.Equal(
                    (row["apep"], row["psdu"], row["symbols"]),
                    (field.ContentLength, field.Length, field.Symbols)
                );
                AssertMatch(recording, row, ours);
            }
        }
    }

    // The standard leaves open what fills the last symbol's unused segments and the extension.
    [SkippableFact]
    public void OurHeFramesAreTheirsUpToThePadding()
    {
        foreach (Recording recording in Recording.In("he20"))
        {
            foreach (Row row in Rows("he20", recording))
            {
                (FieldHeader field, Iq[] ours) = Send(
                    Mode.Parse($"{row.Mode},pe={row["pe_us"]}"),
                    row.Parts,
                    row["scrambler"]
                );
                FrameGeometry geometry = FrameGeometry.Of(field);
                Assert.Equal(
                    (row["apep"], row["psdu"], row["symbols"]),
                    (field.ContentLength, field.Length, field.Symbols)
                );

                HeSignal coloured = HeSignal.Of(field, geometry) with { Colour = row["color"] };
                LegacySignal legacy = HePreamble.Covering(geometry.SymbolsAfterLegacySignal);
                HePreamble.Write(new PreambleWriter(CommonPreamble.Tones(1)), legacy, coloured, ours);
                AssertMatch(recording, row, ours[..(geometry.DataEnd - (row["a"] == 4 ? 0 : geometry.SymbolLength))]);

                ReceivedFrame received = Scene.Receive(
                    recording.Samples.AsSpan(row.Start, ours.Length),
                    new(),
                    4096,
                    out _
                )[0];
                Assert.Equal(ours.Length, received.SampleCount);
            }
        }
    }

    [SkippableFact]
    public void Ht40FramesAreFoundAndOursAreTheirs()
    {
        Recording[] recordings = Recording.In("ht40");
        var transmitter = new Transmitter();
        Assert.Equal(48, recordings.Sum(recording => recording.Psdus.Length));
        foreach (Recording recording in recordings)
        {
            List<ReceivedFrame> frames = Scene.Receive(recording.Samples, new() { SampleRate = 40e6 }, 997, out _);
            Assert.Equal(recording.Psdus, frames.Select(Scene.Hex));
            foreach (IGrouping<long, ReceivedFrame> parts in frames.GroupBy(frame => frame.Sample))
            {
                ReceivedFrame first = parts.First();
                byte[] psdu = first.Aggregated
                    ? Aggregate.Join(first.Mode, [.. parts.Select(part => part.Psdu.ToArray())])
                    : first.Psdu.ToArray();
                FieldHeader field = DataFieldCodec.Plan(first.Mode, psdu.Length, 1) with
                {
                    Aggregate = first.Aggregated,
                };
                Iq[] theirs = recording.Samples[(int)first.Sample..][..first.SampleCount];
                var ours = new Iq[theirs.Length];

                // The long training has unit power.
                float level = MathF.Sqrt(theirs[384..512].Average(sample => sample.Power));
                Assert.Contains(Enumerable.Range(1, 127), state =>
                {
                    transmitter.Transmit(first.Mode, field with { ScramblerState = state }, psdu, ours);
                    return Enumerable
                        .Range(0, ours.Length)
                        .Reverse()
                        .All(n => (theirs[n] * (1 / level) - ours[n]).Magnitude < 5e-3);
                });
            }
        }
    }

    private static (FieldHeader Field, Iq[] Samples) Send(Mode mode, byte[][] parts, int state)
    {
        byte[] joined = Aggregate.Join(mode, parts);
        FieldHeader field = DataFieldCodec.PlanAggregate(mode, joined.Length, state);
        var samples = new Iq[FrameGeometry.Of(field).Length];
        var transmitter = new Transmitter();
        transmitter.Transmit(mode, field, joined, samples);
        if (parts is [byte[] only])
        {
            var alone = new Iq[samples.Length];
            transmitter.Transmit(mode, only, alone, state);
            Assert.True(alone.AsSpan().SequenceEqual(samples));
        }

        return (field, samples);
    }

    private static void AssertMatch(Recording recording, Row row, Iq[] ours)
    {
        int differing = Enumerable
            .Range(0, ours.Length)
            .FirstOrDefault(n => !((recording.Samples[row.Start + n] - ours[n] * Level).Magnitude < 1), -1);
        Assert.True(differing < 0, $"{row.Mode} at {row.Start} differs from sample {differing} of {ours.Length} on.");
    }

    private static Row[] Rows(string folder, Recording recording)
    {
        string[][] table =
        [
            .. File.ReadLines(SharedMaterial.PathOf("signals", folder, "frames.tsv")).Select(line => line.Split('\t')),
        ];
        var left = new Queue<byte[]>(recording.Psdus.Select(Convert.FromHexString));
        Row[] rows =
        [
            .. table
                .Where(cells => cells[0] == recording.Name)
                .Select(cells => new Row(folder, table[0].Zip(cells).ToDictionary())),
        ];
        foreach (Row row in rows)
        {
            row.Parts = [.. Enumerable.Range(0, row["mpdus"]).Select(_ => left.Dequeue())];
        }

        Assert.NotEmpty(rows);
        return rows;
    }

    private sealed class Row(string layout, Dictionary<string, string> cells)
    {
        public byte[][] Parts { get; set; } = [];

        public int Start => this["sample"];

        public string Mode => $"{layout}-mcs{this["mcs"]},code={cells["code"]},{Timing}";

        private string Timing =>
            layout == "he20"
                ? FormattableString.Invariant($"gi={this["gi_ns"] / 1000.0},ltf={this["ltf"]}")
                : $"gi={(this["gi_ns"] == 400 ? "short" : "long")}";

        public int this[string column] => int.Parse(cells[column], CultureInfo.InvariantCulture);
    }
}
