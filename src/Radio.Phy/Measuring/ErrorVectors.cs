using Radio.Phy.Imbalance;
using Radio.Phy.Ofdm;

namespace Radio.Phy.Measuring;

/// <summary>The errors of the equalised data points of many frames, over the constellation's unit power.</summary>
internal sealed class ErrorVectors(ToneMap map)
{
    private readonly double[] byTone = new double[map.DataTones];
    private readonly List<(double Sum, long Frames)> bySymbol = [];
    private readonly Iq[] expected = new Iq[map.Stride];
    private long symbolCount;
    private double trainedErrors;

    public double Mean => byTone.Average() / symbolCount;

    /// <summary>With the channel from the training alone and the phase from the pilots; null if there is none.</summary>
    public double? MeanByTraining => trainedErrors > 0 ? trainedErrors / (symbolCount * map.DataTones) : null;

    public IEnumerable<(int Subcarrier, double Error)> BySubcarrier =>
        byTone.Select((sum, tone) => (map.Subcarriers[tone], sum / symbolCount));

    public IEnumerable<double> BySymbol => bySymbol.Select(symbol => symbol.Sum / symbol.Frames);

    /// <summary>Adds symbols that were fitted without images.</summary>
    public void Add(KnownSymbols symbols, ReadOnlySpan<Iq> trainedChannel)
    {
        // Fitting the channel to these symbols took one symbol's worth of error out of each tone.
        double unbias = symbols.Count / (symbols.Count - 1.0);
        while (bySymbol.Count < symbols.Count)
        {
            bySymbol.Add(default);
        }

        for (int symbol = 0; symbol < symbols.Count; symbol++)
        {
            symbols.GetExpected(symbol, expected);
            ReadOnlySpan<Iq> received = symbols.Received(symbol);
            double mean = 0;
            for (int tone = 0; tone < byTone.Length; tone++)
            {
                double error = unbias * (received[tone] - expected[tone]).Power / symbols.Channel[tone].Power;
                byTone[tone] += error;
                mean += error / byTone.Length;
            }

            bySymbol[symbol] = (bySymbol[symbol].Sum + mean, bySymbol[symbol].Frames + 1);
            trainedErrors += trainedChannel.IsEmpty ? 0 : ErrorBy(trainedChannel, received, symbols.Sent(symbol));
        }

        symbolCount += symbols.Count;
    }

    private double ErrorBy(ReadOnlySpan<Iq> channel, ReadOnlySpan<Iq> received, ReadOnlySpan<Iq> sent)
    {
        Iq pilots = default;
        for (int tone = map.DataTones; tone < map.Tones; tone++)
        {
            pilots += received[tone] * (channel[tone] * sent[tone]).Conjugate;
        }

        Iq phase = Iq.Rotation(pilots.Phase);
        double sum = 0;
        for (int tone = 0; tone < map.DataTones; tone++)
        {
            sum += (received[tone] - channel[tone] * phase * sent[tone]).Power / channel[tone].Power;
        }

        return sum;
    }
}
