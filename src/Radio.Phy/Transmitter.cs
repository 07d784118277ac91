using Radio.Coding;
using Radio.Phy.Formats;
using Radio.Phy.Headers;
using Radio.Phy.Ofdm;
using Radio.Phy.Waveform;

namespace Radio.Phy;

/// <summary>
/// Turns PSDUs into frames of unit mean power at <see cref="Mode.Bandwidth"/> samples a second. For 802.11p, clock the
/// same samples at 10 or 5 MS/s. An instance serves one thread at a time.
/// </summary>
public sealed class Transmitter
{
    private readonly DataFieldCodec codec = new();
    private readonly PerMap<PreambleWriter> preambles = new(map => new PreambleWriter(map));
    private readonly PerMap<SymbolModulator> modulators = new(map => new SymbolModulator(map));
    private readonly Scratch<Iq> points = new();
    private int lastScramblerState;

    /// <summary>
    /// The length of the frame that carries a PSDU of <paramref name="psduLength"/> bytes, FCS included.
    /// </summary>
    /// <exception cref="BadInputException">The PSDU does not fit the mode.</exception>
    public static int SampleCount(Mode mode, int psduLength) =>
        FrameGeometry.Of(DataFieldCodec.Plan(mode, psduLength, 1)).Length;

    /// <summary>Returns one frame as a new array.</summary>
    /// <exception cref="BadInputException">The PSDU does not fit the mode.</exception>
    public Iq[] Transmit(Mode mode, ReadOnlySpan<byte> psdu)
    {
        var samples = new Iq[SampleCount(mode, psdu.Length)];
        Transmit(mode, psdu, samples);
        return samples;
    }

    /// <summary>Writes one frame and returns its length in samples.</summary>
    /// <param name="mode">The waveform.</param>
    /// <param name="psdu">The MAC frame with its FCS; see <see cref="Fcs.Append"/>.</param>
    /// <param name="samples">Room for at least <see cref="SampleCount"/> samples.</param>
    /// <param name="scramblerState">1 to 127, or 0 to take the next of 1, 2, 3...</param>
    /// <exception cref="BadInputException">The PSDU does not fit the mode.</exception>
    public int Transmit(Mode mode, ReadOnlySpan<byte> psdu, Span<Iq> samples, int scramblerState = 0)
    {
        FieldHeader field = DataFieldCodec.Plan(mode, psdu.Length, ScramblerState(scramblerState));
        return Transmit(mode, field, psdu, samples);
    }

    /// <summary>Fills the list with the frame's training fields and symbols, in order.</summary>
    internal static void ListSegments(Mode mode, in FieldHeader field, List<CyclicSegment> segments)
    {
        segments.Clear();
        mode.Format.ListSegments(mode, FrameGeometry.Of(field), segments);
    }

    /// <summary>The state that is asked for, or for 0 the next in turn.</summary>
    internal int ScramblerState(int scramblerState)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(scramblerState);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(scramblerState, Scrambler.States);
        return scramblerState == 0 ? lastScramblerState = lastScramblerState % Scrambler.States + 1 : scramblerState;
    }

    // The transmit chain, in signal order.
    internal int Transmit(Mode mode, in FieldHeader field, ReadOnlySpan<byte> psdu, Span<Iq> samples)
    {
        FrameGeometry geometry = FrameGeometry.Of(field);
        ArgumentOutOfRangeException.ThrowIfLessThan(samples.Length, geometry.Length, nameof(samples));
        ToneMap map = geometry.Map;

        // Scramble, shape, encode, interleave and map.
        Span<Iq> dataPoints = points.Take(geometry.Symbols * map.Points);
        codec.Encode(mode, field, psdu, dataPoints);

        // Training and signal fields.
        mode.Format.WritePreamble(preambles[CommonPreamble.Tones(map.WidthFactor)], field, geometry, samples);

        // Pilots, inverse FFT and guard interval.
        SymbolModulator modulator = modulators[map];
        for (int symbol = 0; symbol < geometry.Symbols; symbol++)
        {
            ReadOnlySpan<Iq> symbolPoints = dataPoints.Slice(symbol * map.Points, map.Points);
            int start = geometry.DataStart + symbol * geometry.SymbolLength;
            modulator.Write(
                symbolPoints,
                symbol,
                geometry.PilotPolarity(symbol),
                samples.Slice(start, geometry.SymbolLength)
            );
        }

        // A packet extension goes on with the last symbol's tones.
        for (int n = geometry.DataEnd; n < geometry.Length; n++)
        {
            samples[n] = samples[n - map.FftSize];
        }

        return geometry.Length;
    }
}
