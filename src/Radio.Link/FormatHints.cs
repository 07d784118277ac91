using System.Globalization;
using Radio.Phy;
using Radio.Streaming;

namespace Radio.Link;

/// <summary>Explains a recording that gave no frames, by trying the usual mistakes on its first samples.</summary>
internal static class FormatHints
{
    /// <summary>How much of the recording to keep for this.</summary>
    public const int HeadBytes = 4 << 20;

    private const int MostSamples = HeadBytes / 8;

    // 5 and 10 MS/s are missing because a narrow channel sampled at its own width decodes at any of the three rates.
    private static readonly double[] UsualRates = [20e6, 40e6, 25e6, 30.72e6, 50e6, 61.44e6];

    /// <summary>One line of advice, or null if the samples look sound and nothing else finds frames in them either.</summary>
    public static string? Find(
        ReadOnlySpan<byte> head,
        SampleFormat format,
        ReceiverOptions options,
        CancellationToken stop
    )
    {
        var asGiven = new ReceiverOptions { SampleRate = options.SampleRate, Bandwidth = options.Bandwidth };
        ReceiverOptions[] rates =
        [
            asGiven,
            .. UsualRates
                .Select(rate => new ReceiverOptions { SampleRate = rate })
                .Where(other => !SameSearch(other, asGiven)),
        ];
        var samples = new Iq[MostSamples];
        foreach (SampleFormat guess in SampleFormat.Raw.Prepend(format).Distinct())
        {
            Span<Iq> decoded = Decode(head, guess, samples);
            foreach (ReceiverOptions rate in rates.Where(rate => guess != format || rate != asGiven))
            {
                stop.ThrowIfCancellationRequested();
                if (HoldsFrames(decoded, rate))
                {
                    return $"frames appear with {Flags(guess == format ? null : guess, asGiven, rate)}.";
                }
            }
        }

        return Diagnose(Decode(head, format, samples), format, asGiven);
    }

    private static bool SameSearch(ReceiverOptions a, ReceiverOptions b) =>
        a.SampleRate == b.SampleRate && a.Bandwidths().SequenceEqual(b.Bandwidths());

    private static string Flags(SampleFormat? format, ReceiverOptions given, ReceiverOptions found)
    {
        string?[] changes =
        [
            format is null ? null : $"--format {format}",
            found.SampleRate == given.SampleRate
                ? null
                : string.Create(CultureInfo.InvariantCulture, $"--sample-rate {found.SampleRate / 1e6}M"),
            found.Bandwidth == given.Bandwidth ? null : "no --bandwidth",
        ];
        return string.Join(" and ", changes.OfType<string>());
    }

    private static Span<Iq> Decode(ReadOnlySpan<byte> head, SampleFormat format, Span<Iq> room)
    {
        Span<Iq> samples = room[..Math.Min(room.Length, head.Length / format.BytesPerSample)];
        format.Decode(head, samples);
        return samples;
    }

    private static bool HoldsFrames(ReadOnlySpan<Iq> samples, ReceiverOptions options)
    {
        var receiver = new Receiver(options, _ => { });
        receiver.Push(samples);
        receiver.Flush();
        return receiver.Counters.Frames > 0;
    }

    private static string? Diagnose(Span<Iq> samples, SampleFormat format, ReceiverOptions options)
    {
        int wild = 0;
        int silent = 0;
        foreach (ref Iq sample in samples)
        {
            wild += sample.Power is 0 or (> 1e-30f and < 1e20f) ? 0 : 1;
            silent += sample == default ? 1 : 0;
            sample = new(sample.Q, sample.I);
        }

        return samples.IsEmpty ? "the recording is empty."
            : silent == samples.Length ? "the recording starts with nothing but zeros."
            : HoldsFrames(samples, options)
                ? "frames appear with I and Q swapped: the recording's spectrum is mirrored."
            : wild > samples.Length / 20
                ? $"read as {format}, many values are not numbers or absurd in size. Try another --format."
            : null;
    }
}
