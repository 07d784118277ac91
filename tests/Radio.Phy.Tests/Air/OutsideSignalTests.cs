using Radio.Phy.Ofdm;

namespace Radio.Phy.Tests.Air;

/// <summary>Both directions against signals that other transmitters made.</summary>
public class OutsideSignalTests
{
    [SkippableTheory]
    [InlineData("legacy", 24)]
    [InlineData("openwifi", 18)]
    [InlineData("ht20", 16)]
    [InlineData("ht20-ldpc", 12)]
    [InlineData("unconfirmed/bcc", 16)]
    [InlineData("unconfirmed/ldpc", 112)]
    [InlineData("recorded", 234)]
    public void EveryListedFrameIsFoundWhateverTheBlockSize(string folder, int listed)
    {
        Recording[] recordings = Recording.In(folder);
        Assert.Equal(listed, recordings.Sum(recording => recording.Psdus.Length));
        foreach (Recording recording in recordings)
        {
            var options = new ReceiverOptions { SampleRate = recording.SampleRate };
            List<ReceivedFrame> frames = Scene.Receive(recording.Samples, options, recording.Samples.Length, out _);
            List<string> found = [.. frames.Select(Scene.Hex)];
            Assert.All(recording.Psdus, psdu => Assert.True(found.Remove(psdu), $"{recording.Name} lacks {psdu}"));
            foreach (int block in new[] { 1, 61, 4097 })
            {
                Assert.Equal(
                    frames.Select(Summary),
                    Scene.Receive(recording.Samples, options, block, out _).Select(Summary)
                );
            }
        }

        static (long, string, double) Summary(ReceivedFrame frame) => (frame.Sample, Scene.Hex(frame), frame.SnrDb);
    }

    [SkippableFact]
    public void TheTransmitterMatchesTheStandardsExampleToThreeDecimals()
    {
        Recording annex = Assert.Single(Recording.In("annex"));
        var ours = new Iq[880];
        Assert.Equal(
            ours.Length,
            new Transmitter().Transmit(Mode.Parse("legacy-36"), Convert.FromHexString(annex.Psdus[0]), ours, 0b1011101)
        );

        // The standard divides the sum of the 52 tones by 64, and windows the first sample of each symbol.
        foreach (int n in Enumerable.Range(0, ours.Length).Where(n => n % Timing.Symbol != 0))
        {
            Iq error = ours[n] * (MathF.Sqrt(52) / 64) - annex.Samples[n];
            Assert.InRange(Math.Max(Math.Abs(error.I), Math.Abs(error.Q)), 0, 0.00051);
        }
    }

    [SkippableFact]
    public void TheStandardsExampleIsDecoded()
    {
        Recording annex = Assert.Single(Recording.In("annex"));

        Assert.Equal(
            annex.Psdus,
            Scene.Receive(annex.Samples, new() { IncludeBadFcs = true }, 100, out _).Select(Scene.Hex)
        );
    }

    [SkippableTheory]
    [InlineData("legacy")]
    [InlineData("ht20")]
    [InlineData("ht20-ldpc")]
    [InlineData("unconfirmed/bcc")]
    [InlineData("unconfirmed/ldpc")]
    public void TheTransmitterMatchesOtherTransmittersUpToScale(string folder)
    {
        var transmitter = new Transmitter();
        foreach (
            Recording recording in Recording
                .In(folder)
                .Where(recording => !recording.Name.EndsWith("offset", StringComparison.Ordinal))
        )
        {
            List<ReceivedFrame> frames = Scene.Receive(
                recording.Samples,
                new() { SampleRate = recording.SampleRate },
                4096,
                out _
            );
            Assert.Equal(recording.Psdus.Length, frames.Count);
            foreach (ReceivedFrame frame in frames)
            {
                Iq[] theirs = recording.Samples[(int)frame.Sample..][..frame.SampleCount],
                    ours = new Iq[frame.SampleCount];
                bool matched = Enumerable
                    .Range(1, 127)
                    .Any(state =>
                    {
                        transmitter.Transmit(frame.Mode, frame.Psdu.Span, ours, state);
                        return folder == "ht20-ldpc" ? MatchesInEightBits(ours, theirs) : Matches(ours, theirs);
                    });
                Assert.True(matched, $"{recording.Name} at sample {frame.Sample}");
            }
        }
    }

    // Windowing changes the samples on either side of a symbol edge.
    private static bool Matches(Iq[] ours, Iq[] theirs)
    {
        float scale = MathF.Sqrt(ours[192..256].Sum(x => x.Power) / theirs[192..256].Sum(x => x.Power));
        return Enumerable
            .Range(0, ours.Length)
            .Reverse()
            .All(n => (n + 1) % Timing.Symbol < 2 || (theirs[n] * scale - ours[n]).Magnitude < 2e-3);
    }

    // These files hold multiples of 1/128, and give every tone one level where the standard gives every field one
    // power.
    private static bool MatchesInEightBits(Iq[] ours, Iq[] theirs)
    {
        const int FirstHtLtfSample = 640;
        float scale = MathF.Sqrt(theirs[..560].Sum(x => x.Power) / ours[..560].Sum(x => x.Power));
        return Enumerable
            .Range(0, ours.Length)
            .Reverse()
            .All(n =>
                (theirs[n] - ours[n] * (n < FirstHtLtfSample ? scale : scale * MathF.Sqrt(56f / 52))).Magnitude
                < 1f / 128
            );
    }
}
