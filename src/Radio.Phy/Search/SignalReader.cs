using Radio.Phy.Estimation;
using Radio.Phy.Headers;
using Radio.Phy.Kernels;
using Radio.Phy.Ofdm;

namespace Radio.Phy.Search;

/// <summary>
/// Equalises and decodes the BPSK symbols after the training. Those that prove right then serve as more training.
/// </summary>
internal sealed class SignalReader(ToneMap map, Synchroniser synchroniser)
{
    private const int PerSymbol = SignalCodec.PointsPerSymbol;

    // A symbol this many times noisier than the training was clipped or hit by something, and would spoil the
    // estimates. Both noises rest on 52 values or more, so their ratio has a standard deviation of 0.2, and chance does
    // not reach this.
    private const float Disturbed = 4;

    private readonly SignalCodec codec = new();
    private readonly Iq[] rows = new Iq[SignalCodec.MaxSymbols * map.Stride];
    private readonly Iq[] points = new Iq[SignalCodec.MaxSymbols * PerSymbol];
    private readonly Iq[] matched = new Iq[map.Stride];
    private readonly Iq[] known = new Iq[map.Stride];
    private readonly double[] phases = new double[SignalCodec.MaxSymbols];
    private PhaseFilter pilotCarrier;
    private int firstSymbol;
    private int symbolsRead;

    /// <summary>The samples of the frame that the last <see cref="TryRead"/> needed.</summary>
    public int Needed { get; private set; }

    /// <summary>That of the 20 MHz bands with the symbols that were learnt of this frame.</summary>
    public SignalAgreement Agreement { get; } = new(map);

    /// <summary>
    /// Equalises up to four symbols, for the other methods to work on; false if they have not all arrived. L-SIG is
    /// symbol 0 and is read first. Asking for more from the same first symbol keeps those already read.
    /// </summary>
    public bool TryRead(ReadOnlySpan<Iq> frame, FrameSync sync, int first, int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, SignalCodec.MaxSymbols);
        Needed = EndOf(first + count - 1) - sync.WindowAdvance;
        if (frame.Length < Needed)
        {
            return false;
        }

        IqKernels kernels = IqKernels.Best;
        if (first == 0 || first != firstSymbol)
        {
            (firstSymbol, symbolsRead, pilotCarrier) = (first, 0, sync.Carrier);
        }

        if (first == 0)
        {
            Agreement.Clear();
        }

        double variance = synchroniser.PhaseVariance(
            kernels.Energy(synchroniser.Channel.AsSpan(map.DataTones), default)
        );
        float[] pattern = map.PilotPattern(0);
        for (; symbolsRead < count; symbolsRead++)
        {
            int i = symbolsRead;
            int time = WindowStart(first + i, sync);
            synchroniser.Demodulator.Read(frame[time..], Row(i));
            Array.Clear(matched);
            kernels.AddConjugateProducts(Row(i), synchroniser.Channel, matched);

            Iq pilots = default;
            for (int pilot = 0; pilot < pattern.Length; pilot++)
            {
                pilots += matched[map.DataTones + pilot] * pattern[pilot];
            }

            pilotCarrier.Update(time, Angles.Of(pilots * ToneMap.PilotPolarity(first + i)), variance);
            phases[i] = pilotCarrier.Phase;
            Points(i).Clear();
            for (int copy = 0; copy < map.Copies; copy++)
            {
                kernels.AddScaled(
                    matched.AsSpan(copy * PerSymbol, PerSymbol),
                    Angles.Rotation(-pilotCarrier.Phase),
                    Points(i)
                );
            }
        }

        return true;
    }

    /// <summary>Whether a symbol, counted from the first one read, lies on the Q axis.</summary>
    public bool IsRotated(int index)
    {
        float balance = 0;
        foreach (Iq point in Points(index))
        {
            balance += point.Q * point.Q - point.I * point.I;
        }

        return balance > 0;
    }

    /// <summary>
    /// Decodes as many symbols as <paramref name="bits"/> has room for; those from <paramref name="firstRotated"/> on
    /// lie on the Q axis.
    /// </summary>
    public void Decode(Span<byte> bits, int firstRotated = int.MaxValue)
    {
        Span<float> levels = stackalloc float[2 * bits.Length];
        ReadOnlySpan<Iq> read = points.AsSpan(0, levels.Length);
        int inPhase = Math.Min(firstRotated, SignalCodec.MaxSymbols) * PerSymbol;
        for (int i = 0; i < read.Length; i++)
        {
            levels[i] = i < inPhase ? read[i].I : read[i].Q;
        }

        codec.Decode(levels, bits);
    }

    /// <summary>Takes the symbols just decoded as known, to improve the channel, noise and carrier estimates.</summary>
    public void Learn(ReadOnlySpan<byte> bits, Iq axis, FrameSync sync, int firstRotated = int.MaxValue)
    {
        SignalCodec.Encode(bits, axis, points);
        SignalCodec.Rotate(points.AsSpan(0, 2 * bits.Length), firstRotated);
        LearnPoints(bits.Length / SignalBits.PerSymbol, sync);
    }

    /// <summary>The same, once the caller has put what was sent in the <see cref="Points"/> of so many symbols.</summary>
    public void LearnPoints(int count, FrameSync sync)
    {
        IqKernels kernels = IqKernels.Best;
        PhaseFilter carrier = sync.Carrier;
        float channelEnergy = kernels.Energy(synchroniser.Channel, default);
        double variance = synchroniser.PhaseVariance(channelEnergy);
        for (int i = 0; i < count; i++)
        {
            sync.Signals.Add(SignalSymbol.Of(firstSymbol + i, Points(i)));
            map.FillRow(Points(i), 0, ToneMap.PilotPolarity(firstSymbol + i), known);
            Array.Clear(matched);
            kernels.AddConjugateProducts(Row(i), known, matched);
            Iq correlation = kernels.Dot(matched, synchroniser.Channel);
            Agreement.Add(matched, synchroniser.Channel, correlation);
            float misfit = kernels.Energy(matched, default) + channelEnergy - 2 * correlation.Magnitude;
            if (misfit < Disturbed * synchroniser.Noise * map.Tones)
            {
                int time = WindowStart(firstSymbol + i, sync);
                float phase = Angles.Of(correlation);
                carrier.Update(time, phase, variance);
                sync.Training.Add(matched, phase, time);
            }
        }

        sync.Carrier = carrier;
    }

    /// <summary>A symbol that was read, weighted by the channel's gain.</summary>
    public Span<Iq> Points(int index) => points.AsSpan(index * PerSymbol, PerSymbol);

    /// <summary>Where the window of a symbol that was read starts, and the carrier's phase in it.</summary>
    public (int Start, double Phase) Window(int index, FrameSync sync) =>
        (WindowStart(firstSymbol + index, sync), phases[index]);

    // The sample after a symbol's last.
    private int EndOf(int symbol) => (Timing.LegacyPreamble + symbol * Timing.Symbol) * map.WidthFactor;

    private int WindowStart(int symbol, FrameSync sync) => EndOf(symbol) - map.FftSize - sync.WindowAdvance;

    private Span<Iq> Row(int index) => rows.AsSpan(index * map.Stride, map.Stride);
}
