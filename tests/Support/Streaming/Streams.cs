using Radio.Streaming;

namespace Radio.Tests.Support;

/// <summary>Test signals, and ways to read them back.</summary>
internal static class Streams
{
    public static TimeSpan Moment => TimeSpan.FromMilliseconds(20);

    public static Iq[] Ramp(int count, int first = 0) => [.. Enumerable.Range(first, count).Select(i => new Iq(i, -i))];

    public static Iq[] Tone(int count, double cyclesPerSample, float amplitude) =>
        [.. Enumerable.Range(0, count).Select(i => Iq.Rotation(2 * Math.PI * cyclesPerSample * i) * amplitude)];

    /// <summary>Reads that many samples, or up to the end of the stream. Each gap is listed with the index after it.</summary>
    public static Iq[] Take(this ISampleSource source, int count, List<(int At, long Lost)>? gaps = null)
    {
        var samples = new Iq[count];
        int done = 0;
        Eventually.True(
            () =>
            {
                SampleRead read = source.Read(samples.AsSpan(done), Moment);
                if (read.Gap)
                {
                    gaps?.Add((done, read.LostBefore));
                }

                done += read.Count;
                return done == count || read.EndOfStream;
            },
            $"{count} samples",
            pauseMilliseconds: 0
        );
        return samples[..done];
    }

    public static Packet Next(this IPacketSource source) =>
        source.Read(Eventually.Patience) ?? throw new TimeoutException("No packet came.");

    public static void AssertSame(ReadOnlySpan<Iq> expected, ReadOnlySpan<Iq> actual) =>
        Assert.True(
            expected.SequenceEqual(actual),
            $"Expected {expected.Length} samples and got {actual.Length}; the first {expected.CommonPrefixLength(actual)} agree."
        );
}
