using System.Globalization;
using Radio.Files;
using Radio.Phy;
using Radio.Streaming;

namespace Radio.Link;

/// <summary>
/// Explains a recording that gave no frames, by trying the usual mistakes on its loudest stretch and its start. Only a
/// frame with a good FCS confirms a guess, and whatever agrees with the metadata is tried first.
/// </summary>
internal sealed class FormatHints
{
    // A crystal explains less than this. More is a part of the channel's offset.
    private const double LargestCarrierErrorHz = 250e3;

    private readonly RecordingLayout layout;
    private readonly ReceiverOptions given;
    private readonly bool swapped;
    private readonly Excerpts excerpts;

    /// <param name="layout">How the recording is read, and what it says of itself.</param>
    /// <param name="receiver">The settings that are in use.</param>
    /// <param name="swapped">Whether the user has already swapped I and Q.</param>
    public FormatHints(RecordingLayout layout, ReceiverOptions receiver, bool swapped)
    {
        (this.layout, this.swapped) = (layout, swapped);
        given = receiver with { IncludeBadFcs = false, MeasureDetail = false };
        excerpts = new([layout.Format, layout.OverriddenFormat ?? layout.Format], guess: layout.IsRaw);
    }

    /// <summary>Takes the stored bytes of the next samples.</summary>
    public void Watch(ReadOnlySpan<byte> stored) => excerpts.Add(stored);

    /// <summary>One line of advice, or null if the samples look sound and nothing else finds frames in them either.</summary>
    public string? Find(CancellationToken stop)
    {
        Iq[][] asRead = excerpts.In(layout.Format);
        if (asRead[0].Length == 0)
        {
            return "the recording is empty.";
        }

        List<SampleFormat> formats = PlausibleFormats();
        foreach (Func<Iq[], IEnumerable<ReceiverOptions>> guesses in Rounds())
        {
            foreach (Trial trial in formats.SelectMany(format => Trials(format, guesses)))
            {
                stop.ThrowIfCancellationRequested();
                if (FirstFrame(trial) is ReceivedFrame frame)
                {
                    return $"frames appear with {Flags(trial, frame)}{Remark(trial)}.";
                }
            }
        }

        string absurd = $"read as {layout.Format}, many values are not numbers or absurd in size.";
        return asRead.All(samples => samples.All(sample => sample == default))
                ? "the recording seems to hold only zeros."
            : IsSane(asRead[0]) ? null
            : layout.IsConverted ? absurd
            : $"{absurd} Try another --format.";
    }

    private static bool IsSane(Iq[] samples)
    {
        int wild = 0;
        int used = 0;
        foreach (float value in Iq.AsFloats(samples.AsSpan()))
        {
            used += value == 0 ? 0 : 1;
            wild += Math.Abs(value) is 0 or (> 1e-20f and < 1e10f) ? 0 : 1;
        }

        return used > 0 && wild <= used / 20;
    }

    private static ReceivedFrame? FirstFrame(Trial trial)
    {
        const int Block = 16384;
        ReceivedFrame? first = null;
        var receiver = new Receiver(trial.Receiver, frame => first ??= frame);
        for (int done = 0; done < trial.Samples.Length && first is null; done += Block)
        {
            receiver.Push(trial.Samples.AsSpan(done, Math.Min(Block, trial.Samples.Length - done)));
        }

        receiver.Flush();
        return first;
    }

    private static string Millions(double value) => string.Create(CultureInfo.InvariantCulture, $"{value / 1e6}M");

    // Other bytes read as floats are absurd, whereas any bytes pass for integers.
    private List<SampleFormat> PlausibleFormats()
    {
        List<SampleFormat> floats =
        [
            .. excerpts.Formats.Where(format => format.IsFloat && IsSane(excerpts.In(format)[0])),
        ];
        return floats.Count > 0 && layout.IsRaw
            ? floats
            : [.. excerpts.Formats.Where(format => !format.IsFloat || floats.Contains(format))];
    }

    private IEnumerable<Func<Iq[], IEnumerable<ReceiverOptions>>> Rounds()
    {
        if (layout.SampleRate is double recorded)
        {
            ReceiverOptions[] believed = [.. new[] { given with { SampleRate = recorded }, given }.Distinct()];
            yield return _ => believed.SelectMany(ChannelGuesses.Widths);
            yield return samples => believed.SelectMany(receiver => ChannelGuesses.Offsets(receiver, samples));
            yield return _ => ChannelGuesses.Rates(given);
        }
        else
        {
            yield return _ => ChannelGuesses.Widths(given).Concat(ChannelGuesses.Rates(given));
            yield return samples => ChannelGuesses.Offsets(given, samples);
            yield return samples => ChannelGuesses.RatesWithOffsets(given, samples);
        }
    }

    private IEnumerable<Trial> Trials(SampleFormat format, Func<Iq[], IEnumerable<ReceiverOptions>> guesses)
    {
        foreach (Iq[] samples in excerpts.In(format))
        {
            // The stored order first, and then the other.
            foreach (bool swap in (bool[])[false, true])
            {
                foreach (ReceiverOptions receiver in guesses(samples))
                {
                    if ((format, swap, receiver) != (layout.Format, swapped, given))
                    {
                        yield return new(samples, format, swap, receiver);
                    }
                }

                SampleFormat.SwapIq(samples);
            }
        }
    }

    private string Flags(Trial trial, ReceivedFrame frame)
    {
        ReceiverOptions found = trial.Receiver;
        double rest = Math.Abs(frame.CfoHz) > LargestCarrierErrorHz ? Math.Round(frame.CfoHz / 1e5) * 1e5 : 0;
        double offset = ChannelGuesses.Fits(found with { Offset = found.Offset + rest })
            ? found.Offset + rest
            : found.Offset;
        (bool Changed, string Flag)[] changes =
        [
            (trial.Format != layout.Format, $"--format {trial.Format}"),
            (trial.Swapped != swapped, swapped ? "no --swap-iq" : "--swap-iq"),
            (found.SampleRate != given.SampleRate, $"--sample-rate {Millions(found.SampleRate)}"),
            (
                found.Bandwidth != given.Bandwidth,
                found.Bandwidth is double width ? $"--bandwidth {Millions(width)}" : "no --bandwidth"
            ),
            (found.Offset != given.Offset, offset == 0 ? "no --offset" : $"--offset {Millions(offset)}"),
        ];
        return string.Join(" and ", changes.Where(change => change.Changed).Select(change => change.Flag));
    }

    private string Remark(Trial trial)
    {
        ReceiverOptions found = trial.Receiver;
        if (
            layout.SampleRate is double recorded
            && found.SampleRate != given.SampleRate
            && found.SampleRate != recorded
        )
        {
            return $", although the recording says {SampleRates.Text(recorded)}";
        }

        double width = found.Bandwidths()[^1];
        if (width < ReceiverOptions.UsualChannel && width != given.Bandwidths()[^1])
        {
            // The samples alone cannot tell a narrow channel from a usual one that was sampled faster.
            double faster = ReceiverOptions.UsualChannel / width;
            string offset = found.Offset == 0 ? "" : $" and --offset {Millions(found.Offset * faster)}";
            return layout.SampleRate is null
                ? $" (802.11p), or for ordinary Wi-Fi with --sample-rate {Millions(found.SampleRate * faster)}{offset}"
                : " (802.11p)";
        }

        return trial.Swapped && !swapped ? ": I and Q are swapped, which mirrors the spectrum" : "";
    }

    private sealed record Trial(Iq[] Samples, SampleFormat Format, bool Swapped, ReceiverOptions Receiver);
}
