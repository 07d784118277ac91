using System.Runtime.InteropServices;
using Radio.Phy.Formats;
using Radio.Vectors;

namespace Radio.Phy.Waveform;

/// <summary>
/// A transmitter whose frames are fit for a converter: windowed, at any rate, and off centre if asked. At the
/// channel's own rate and without a window they are those of <see cref="Transmitter"/>. For one thread.
/// </summary>
internal sealed class SampledTransmitter
{
    // In widths: past the outermost subcarrier of every layout.
    private const double SignalEdge = 0.46;

    // The filter is 25 dB down this far along its slope, which takes the skirt under the mask's floor.
    private const double SlopeInBand = 0.77;

    // The standard's transition time of 100 ns is two samples at 20 MS/s.
    private const double HalfTransitionSeconds = 50e-9;

    private readonly Transmitter transmitter = new();
    private readonly Dictionary<double, SymbolWindow> windows = [];
    private readonly List<CyclicSegment> segments = [];
    private readonly Interpolator? interpolator;
    private readonly Mixer? mixer;
    private readonly Scratch<Iq> plain = new();
    private readonly Scratch<Iq> doubled = new();

    public SampledTransmitter(Sampling sampling)
    {
        Sampling = sampling.Validate();
        mixer = sampling.Offset == 0 ? null : new(sampling.Offset / sampling.SampleRate);
        if (sampling.IsOversampled)
        {
            // Off centre, a skirt that passed the edge of the sampled band would come back on the channel's far side.
            double firstImage = 2 - SignalEdge;
            double pastTheBand = SignalEdge + (sampling.Room - SignalEdge) / SlopeInBand;
            double stopEdge = mixer is null ? firstImage : Math.Min(firstImage, pastTheBand);
            interpolator = new(SignalEdge / 2, stopEdge / 2, Simd.Width);
        }
    }

    public Sampling Sampling { get; }

    /// <summary>What follows each frame, and counts as part of it.</summary>
    public SignalFiller Filler { get; init; }

    private bool IsPlain => interpolator is null && !Sampling.Window;

    /// <summary>Samples of fading in before the frame proper starts.</summary>
    public int Lead(Mode mode) =>
        interpolator is null
            ? (IsPlain ? 0 : WindowOf(mode).Overhang)
            : (int)Math.Ceiling((WindowOf(mode).Overhang + interpolator.Taps / 2) * Sampling.Ratio / 2);

    /// <summary>Where the frame proper lies among the <paramref name="written"/> samples.</summary>
    public Range WithoutFades(Mode mode, int written) => Lead(mode)..(written - Tail(mode));

    /// <summary>The samples that <see cref="Transmit"/> writes.</summary>
    /// <exception cref="BadInputException">The PSDU does not fit the mode.</exception>
    public int SampleCount(Mode mode, int psduLength) =>
        Lead(mode) + (int)Math.Ceiling(PlainLength(mode, psduLength) * Sampling.Ratio - 1e-6) + Tail(mode);

    /// <summary>As <see cref="Transmitter.Transmit(Mode, ReadOnlySpan{byte}, Span{Iq}, int)"/>.</summary>
    public int Transmit(Mode mode, ReadOnlySpan<byte> psdu, Span<Iq> samples, int scramblerState = 0)
    {
        if (IsPlain)
        {
            return Filler.Append(mode, samples, transmitter.Transmit(mode, psdu, samples, scramblerState));
        }

        Span<Iq> frame = plain.Take(PlainLength(mode, psdu.Length));
        Filler.Append(mode, frame, transmitter.Transmit(mode, psdu, frame, scramblerState));
        Transmitter.ListSegments(mode, psdu.Length, segments);
        Filler.AddSegments(mode, segments);
        samples = samples[..SampleCount(mode, psdu.Length)];
        if (interpolator is null)
        {
            WindowOf(mode).Apply(frame, CollectionsMarshal.AsSpan(segments), samples);
        }
        else
        {
            Oversample(mode, frame, interpolator, samples);
        }

        mixer?.Shift(samples, 0);
        return samples.Length;
    }

    private int PlainLength(Mode mode, int psduLength) =>
        Transmitter.SampleCount(mode, psduLength) + Filler.Samples(mode);

    private int Tail(Mode mode) => IsPlain ? 0 : Lead(mode) + 1;

    private void Oversample(Mode mode, ReadOnlySpan<Iq> frame, Interpolator filter, Span<Iq> samples)
    {
        SymbolWindow window = WindowOf(mode);
        int length = window.OutputLength(frame.Length);
        int silence = 2 * filter.Taps;
        Span<Iq> padded = doubled.Take(length + 2 * silence);
        padded[..silence].Clear();
        padded[^silence..].Clear();
        window.Apply(frame, CollectionsMarshal.AsSpan(segments), padded[silence..]);

        double step = 2 / Sampling.Ratio;
        filter.Read(padded, silence + window.Overhang - Lead(mode) * step, step, samples);
    }

    private SymbolWindow WindowOf(Mode mode)
    {
        if (!windows.TryGetValue(mode.Bandwidth, out SymbolWindow? window))
        {
            int halfTransition = (int)Math.Round(HalfTransitionSeconds * mode.Bandwidth);
            windows[mode.Bandwidth] = window = new(interpolator is null ? 1 : 2, halfTransition);
        }

        return window;
    }
}
