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
    // In widths: past the outermost subcarrier of symbols of up to 128 points, and of longer ones.
    private const double SignalEdge = 0.46;
    private const double LongSymbolEdge = 0.48;

    // The filter is 25 dB down this far along its slope, which takes the skirt under the mask's floor.
    private const double SlopeInBand = 0.77;

    // The standard's transition time of 100 ns is two samples at 20 MS/s.
    private const double HalfTransitionSeconds = 50e-9;

    private readonly Transmitter transmitter = new();
    private readonly Dictionary<double, SymbolWindow> windows = [];
    private readonly List<CyclicSegment> segments = [];
    private readonly Dictionary<double, Interpolator> interpolators = [];
    private readonly Mixer? mixer;
    private readonly Scratch<Iq> plain = new();
    private readonly Scratch<Iq> doubled = new();

    public SampledTransmitter(Sampling sampling)
    {
        Sampling = sampling.Validate();
        mixer = sampling.Offset == 0 ? null : new(sampling.Offset / sampling.SampleRate);
    }

    public Sampling Sampling { get; }

    /// <summary>What follows each frame, and counts as part of it.</summary>
    public SignalFiller Filler { get; init; }

    private bool IsPlain => !Sampling.IsOversampled && !Sampling.Window;

    /// <summary>Samples of fading in before the frame proper starts.</summary>
    public int Lead(Mode mode) =>
        !Sampling.IsOversampled
            ? (IsPlain ? 0 : WindowOf(mode).Overhang)
            : (int)Math.Ceiling((WindowOf(mode).Overhang + InterpolatorOf(mode).Taps / 2) * Sampling.Ratio / 2);

    /// <summary>Where the frame proper lies among the <paramref name="written"/> samples.</summary>
    public Range WithoutFades(Mode mode, int written) => Lead(mode)..(written - Tail(mode));

    /// <summary>The samples that a frame takes, with its fades.</summary>
    /// <exception cref="BadInputException">The PSDU does not fit the mode.</exception>
    public int SampleCount(Mode mode, int psduLength) => SampleCount(mode, DataFieldCodec.Plan(mode, psduLength, 1));

    /// <summary>The same for a frame that is planned already.</summary>
    public int SampleCount(Mode mode, in FieldHeader field) =>
        Lead(mode) + (int)Math.Ceiling(PlainLength(mode, field) * Sampling.Ratio - 1e-6) + Tail(mode);

    /// <summary>As <see cref="Transmitter.Transmit(Mode, ReadOnlySpan{byte}, Span{Iq}, int)"/>.</summary>
    public int Transmit(Mode mode, ReadOnlySpan<byte> psdu, Span<Iq> samples, int scramblerState = 0) =>
        Transmit(mode, DataFieldCodec.Plan(mode, psdu.Length, scramblerState), psdu, samples);

    /// <summary>The same for a frame that is planned already. Its scrambler state may be 0.</summary>
    public int Transmit(Mode mode, FieldHeader field, ReadOnlySpan<byte> psdu, Span<Iq> samples)
    {
        field = field with { ScramblerState = transmitter.ScramblerState(field.ScramblerState) };
        if (IsPlain)
        {
            return Filler.Append(mode, samples, transmitter.Transmit(mode, field, psdu, samples));
        }

        Span<Iq> frame = plain.Take(PlainLength(mode, field));
        Filler.Append(mode, frame, transmitter.Transmit(mode, field, psdu, frame));
        Transmitter.ListSegments(mode, field, segments);
        Filler.AddSegments(mode, segments);
        samples = samples[..SampleCount(mode, field)];
        if (!Sampling.IsOversampled)
        {
            WindowOf(mode).Apply(frame, CollectionsMarshal.AsSpan(segments), samples);
        }
        else
        {
            Oversample(mode, frame, InterpolatorOf(mode), samples);
        }

        mixer?.Shift(samples, 0);
        return samples.Length;
    }

    private int PlainLength(Mode mode, in FieldHeader field) => FrameGeometry.Of(field).Length + Filler.Samples(mode);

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

    private Interpolator InterpolatorOf(Mode mode)
    {
        double edge = mode.Layout.Tones.FftSize > 128 ? LongSymbolEdge : SignalEdge;
        if (!interpolators.TryGetValue(edge, out Interpolator? interpolator))
        {
            // Off centre, a skirt that passed the edge of the sampled band would come back on the channel's far side.
            double firstImage = 2 - edge;
            double pastTheBand = edge + (Sampling.Room - edge) / SlopeInBand;
            double stopEdge = mixer is null ? firstImage : Math.Min(firstImage, pastTheBand);
            interpolators[edge] = interpolator = new(edge / 2, stopEdge / 2, Simd.Width);
        }

        return interpolator;
    }

    private SymbolWindow WindowOf(Mode mode)
    {
        if (!windows.TryGetValue(mode.Bandwidth, out SymbolWindow? window))
        {
            int halfTransition = (int)Math.Round(HalfTransitionSeconds * mode.Bandwidth);
            windows[mode.Bandwidth] = window = new(Sampling.IsOversampled ? 2 : 1, halfTransition);
        }

        return window;
    }
}
