using Radio.Phy.Kernels;
using Radio.Phy.Ofdm;

namespace Radio.Phy.Imbalance;

/// <summary>
/// Symbols of known content, and the least-squares fit of one channel and a phase a symbol to them:
/// received - receiver's image x conjugated = channel x (sent + transmitter's image x reflected).
/// </summary>
internal sealed class KnownSymbols(ToneMap map)
{
    private readonly IqKernels kernels = IqKernels.Best;
    private readonly Scratch<Iq> received = new();
    private readonly Scratch<Iq> conjugated = new();
    private readonly Scratch<Iq> sent = new();
    private readonly Scratch<double> phases = new();
    private readonly Iq[] channel = new Iq[map.Stride];
    private readonly Iq[] energies = new Iq[map.Stride];
    private readonly Iq[] corrected = new Iq[map.Stride];
    private readonly Iq[] distorted = new Iq[map.Stride];
    private readonly Iq[] work = new Iq[map.Stride];

    public ToneMap Map => map;

    public ToneMirror Mirror { get; } = new(map);

    public int Count { get; private set; }

    /// <summary>The images that the fit allows for; none at the start.</summary>
    public Images Images { get; set; }

    public ReadOnlySpan<Iq> Channel => channel;

    /// <summary>The energy sent on each tone, in I.</summary>
    public ReadOnlySpan<Iq> Energies => energies;

    /// <summary>What each symbol has been turned back by.</summary>
    public ReadOnlySpan<double> Phases => phases.Items[..Count];

    /// <summary>Makes room for so many symbols, whose three rows the caller then fills.</summary>
    public void Start(int count)
    {
        (Count, Images) = (count, default);
        received.Take(count * map.Stride).Clear();
        conjugated.Take(count * map.Stride).Clear();
        sent.Take(count * map.Stride).Clear();
        phases.Take(count).Clear();
    }

    public Span<Iq> Received(int symbol) => received.Items.Slice(symbol * map.Stride, map.Stride);

    /// <summary>The tones of the conjugated samples, read in the same way as <see cref="Received"/>.</summary>
    public Span<Iq> Conjugated(int symbol) => conjugated.Items.Slice(symbol * map.Stride, map.Stride);

    public Span<Iq> Sent(int symbol) => sent.Items.Slice(symbol * map.Stride, map.Stride);

    /// <summary>The received row without the receiver's image. Valid until the next call.</summary>
    public ReadOnlySpan<Iq> Corrected(int symbol)
    {
        Received(symbol).CopyTo(corrected);
        kernels.AddScaled(Conjugated(symbol), Images.Receiver * -1, corrected);
        return corrected;
    }

    /// <summary>The sent row with the transmitter's image. Valid until the next call.</summary>
    public ReadOnlySpan<Iq> Distorted(int symbol)
    {
        Sent(symbol).CopyTo(distorted);
        Mirror.AddImage(distorted, Images.Transmitter);
        return distorted;
    }

    /// <summary>What the fit expects of <see cref="Corrected"/>.</summary>
    public void GetExpected(int symbol, Span<Iq> row) =>
        kernels.Multiply(Distorted(symbol), channel, new Iq(1, 0), row);

    /// <summary>The first fit, which needs no phase: each symbol is turned to agree with those before it.</summary>
    public void Align()
    {
        Array.Clear(channel);
        for (int symbol = 0; symbol < Count; symbol++)
        {
            if (symbol > 0)
            {
                TurnToChannel(symbol);
            }

            kernels.AddConjugateProducts(Received(symbol), Sent(symbol), channel);
        }

        Fit();
    }

    /// <summary>Fits the channel, the phases to that, and the channel again.</summary>
    public void Fit()
    {
        FitChannel();
        for (int symbol = 0; symbol < Count; symbol++)
        {
            TurnToChannel(symbol);
        }

        FitChannel();
    }

    /// <summary>Takes a phase, and a slope in radians a subcarrier, out of a symbol.</summary>
    public void TurnBack(int symbol, double phase, double slope)
    {
        map.FillSlope(-phase, -slope, work);
        kernels.Multiply(Received(symbol), work, new Iq(1, 0), Received(symbol));
        kernels.Multiply(Conjugated(symbol), work, new Iq(1, 0), Conjugated(symbol));
        phases.Items[symbol] += phase;
    }

    private void TurnToChannel(int symbol)
    {
        GetExpected(symbol, work);
        TurnBack(symbol, kernels.Dot(Corrected(symbol), work).Phase, 0);
    }

    private void FitChannel()
    {
        Array.Clear(channel);
        Array.Clear(energies);
        for (int symbol = 0; symbol < Count; symbol++)
        {
            ReadOnlySpan<Iq> row = Distorted(symbol);
            kernels.AddConjugateProducts(Corrected(symbol), row, channel);
            kernels.AddConjugateProducts(row, row, energies);
        }

        for (int tone = 0; tone < map.Tones; tone++)
        {
            channel[tone] *= 1 / energies[tone].I;
        }
    }
}
