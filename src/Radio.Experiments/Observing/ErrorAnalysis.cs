using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using Radio.Phy;
using Radio.Phy.Formats;
using Radio.Phy.Ofdm;

namespace Radio.Experiments;

/// <summary>
/// Looks for each fault's mark in the difference between a frame's equalised points and those sent, so it sees only
/// what the receiver left uncorrected. Errors are taken back through the channel, where noise is white. For one thread.
/// </summary>
internal sealed class ErrorAnalysis(ExperimentPlan plan, double oversampling)
{
    private const int MostSymbols = 8;
    private const int FewestSymbolsForMotion = 4;

    // Third-order products of a signal that fills the band do not fold back into it at twice the rate.
    private const int AmplifierOversampling = 2;

    private readonly FrameSchedule schedule = new(plan);
    private readonly SentFrames frames = new(plan);
    private readonly Transmitter transmitter = new();
    private readonly byte[] psdu = new byte[plan.Payload];

    /// <summary>Null if the frame's points are not those of its arm, or hold no finite error.</summary>
    public ErrorShares? Of(KeptFrame kept)
    {
        Mode mode = plan.Arms[kept.Id.Arm].Mode;
        FrameGeometry geometry = FrameGeometry.Of(DataFieldCodec.Plan(mode, plan.Payload, 1));
        ToneMap map = geometry.Map;
        if (
            kept.Frame.ChannelResponse.Length != map.Tones
            || kept.Frame.Constellation.Length != geometry.Symbols * map.DataTones
        )
        {
            return null;
        }

        Complex[] channel = new Complex[map.FftSize];
        foreach ((int subcarrier, Iq gain) in map.Subcarriers.Order().Zip(kept.Frame.ChannelResponse.ToArray()))
        {
            channel[Bin(subcarrier, map.FftSize)] = ToComplex(gain);
        }

        Symbol[] symbols = [.. Symbols(kept, geometry, channel)];
        int[] bins = map.Bins[..map.DataTones];
        double total = symbols.Sum(symbol => bins.Sum(bin => Power(symbol.Error[bin])));
        double perPoint = total / (symbols.Length * bins.Length);
        (double phaseNoise, double echoes) = MarksInTime(symbols, geometry.Guard);
        var shares = new ErrorShares(
            Compression(symbols, channel, bins, perPoint) / total,
            phaseNoise / total,
            Image(symbols, channel, bins, perPoint) / total,
            echoes / total,
            Motion(symbols, bins, perPoint) / total,
            Math.Min(RoundingNoise(kept.Samples) / oversampling * map.Tones / map.FftSize / perPoint, 1)
        );
        return shares.IsSound() ? shares : null;
    }

    // An amplifier adds |x|² x before the channel, and an overloaded receiver after it.
    private static double Compression(Symbol[] symbols, Complex[] channel, int[] bins, double perPoint)
    {
        Complex[][] atSender = [.. symbols.Select(symbol => Times(ThirdOrder(symbol.Sent), channel))];
        Complex[][] atReceiver = [.. symbols.Select(symbol => ThirdOrder(symbol.Received))];
        return Math.Max(Along(atSender), Along(atReceiver)) - perPoint;

        double Along(Complex[][] marks) =>
            Projection(
                symbols.Zip(marks).SelectMany(pair => bins.Select(bin => (pair.First.Error[bin], pair.Second[bin])))
            );
    }

    // IQ imbalance mirrors the spectrum. A carrier offset turns the image from symbol to symbol.
    private static double Image(Symbol[] symbols, Complex[] channel, int[] bins, double perPoint)
    {
        double atSender = Along((symbol, bin) => Mirror(symbol.Sent, bin) * channel[bin]);
        double atReceiver = Along((symbol, bin) => Mirror(symbol.Received, bin));
        return Math.Max(atSender, atReceiver) - symbols.Length * perPoint;

        double Along(Func<Symbol, int, Complex> mark) =>
            symbols.Sum(symbol => Projection(bins.Select(bin => (symbol.Error[bin], mark(symbol, bin)))));

        static Complex Mirror(Complex[] spectrum, int bin) => Complex.Conjugate(spectrum[Bin(-bin, spectrum.Length)]);
    }

    // A moving channel makes each subcarrier's gain drift through the frame.
    private static double Motion(Symbol[] symbols, int[] bins, double perPoint)
    {
        double middle = (symbols.Length - 1) / 2.0;
        return symbols.Length < FewestSymbolsForMotion
            ? 0
            : bins.Sum(bin =>
                Projection(symbols.Select((symbol, i) => (symbol.Error[bin], symbol.Received[bin] * (i - middle))))
                - perPoint
            );
    }

    // Phase noise moves samples around the origin and not away from it. Late echoes spoil the window's ends, which lie
    // up to a guard interval before the symbol's own.
    private static (double PhaseNoise, double Echoes) MarksInTime(Symbol[] symbols, int guard)
    {
        int size = symbols[0].Error.Length;
        (int endsFrom, int endsTo) = (size - guard - size / 16, size / 8);
        (double around, double outwardAtEnds, double outwardInside) = (0, 0, 0);
        foreach (Symbol symbol in symbols)
        {
            Complex[] errors = InTime(symbol.Error);
            Complex[] signal = InTime(symbol.Received);
            for (int n = 0; n < size; n++)
            {
                Complex turned = errors[n] * Complex.FromPolarCoordinates(1, -signal[n].Phase);
                bool atEnds = n >= endsFrom || n < endsTo;
                around += turned.Imaginary * turned.Imaginary;
                outwardAtEnds += atEnds ? turned.Real * turned.Real : 0;
                outwardInside += atEnds ? 0 : turned.Real * turned.Real;
            }
        }

        int inside = endsFrom - endsTo;
        return (around - outwardAtEnds - outwardInside, 2 * (outwardAtEnds - outwardInside * (size - inside) / inside));
    }

    // A converter's samples repeat, a whole number of steps apart. Rounding I and Q adds a sixth of the squared step.
    private static double RoundingNoise(Iq[]? samples)
    {
        float[] values = [.. (samples ?? []).Select(sample => sample.I).Distinct().Order()];
        bool repeats = values.Length > 1 && values.Length < samples!.Length / 2;
        return repeats ? Math.Pow(values.Zip(values[1..], (low, high) => high - low).Min(), 2) / 6 : 0;
    }

    // The energy of the errors that lies along the marks.
    private static double Projection(IEnumerable<(Complex Error, Complex Mark)> pairs)
    {
        (Complex product, double energy) = (Complex.Zero, double.Epsilon);
        foreach ((Complex error, Complex mark) in pairs)
        {
            product += error * Complex.Conjugate(mark);
            energy += Power(mark);
        }

        return Power(product) / energy;
    }

    // Without the part that is only a change of gain.
    private static Complex[] ThirdOrder(Complex[] spectrum)
    {
        int size = spectrum.Length;
        var wide = new Complex[AmplifierOversampling * size];
        for (int k = -size / 2; k < size / 2; k++)
        {
            wide[Bin(k, wide.Length)] = spectrum[Bin(k, size)];
        }

        Complex[] samples = InTime(wide);
        double mean = samples.Average(Power);
        Complex[] products = [.. samples.Select(sample => sample * (Power(sample) - 2 * mean))];
        Fourier.Forward(products, FourierOptions.Default);
        return [.. products[..(size / 2)], .. products[^(size / 2)..]];
    }

    private static Complex[] InTime(Complex[] spectrum)
    {
        Complex[] samples = [.. spectrum];
        Fourier.Inverse(samples, FourierOptions.Default);
        return samples;
    }

    private static Complex[] Times(Complex[] a, Complex[] b) => [.. a.Zip(b, Complex.Multiply)];

    private static int Bin(int subcarrier, int size) => subcarrier & (size - 1);

    private static double Power(Complex value) => value.Real * value.Real + value.Imaginary * value.Imaginary;

    private static Complex ToComplex(Iq value) => new(value.I, value.Q);

    private IEnumerable<Symbol> Symbols(KeptFrame kept, FrameGeometry geometry, Complex[] channel)
    {
        ToneMap map = geometry.Map;
        var samples = new Iq[geometry.Length];
        int scramblerState = schedule.Write(kept.Id, psdu);
        transmitter.Transmit(plan.Arms[kept.Id.Arm].Mode, psdu, samples, scramblerState);
        Iq[] points = frames.Points(kept.Id);
        int[] bins = map.Bins[..map.DataTones];
        int step = (geometry.Symbols + MostSymbols - 1) / MostSymbols;
        for (int symbol = 0; symbol < geometry.Symbols; symbol += step)
        {
            // From the samples, which hold the pilots too.
            int start = geometry.DataStart + symbol * geometry.SymbolLength + geometry.Guard;
            Complex[] sent = [.. samples[start..(start + map.FftSize)].Select(ToComplex)];
            Fourier.Forward(sent, FourierOptions.Default);
            Complex[] received = Times(sent, channel);
            var errors = new Complex[map.FftSize];
            for (int tone = 0; tone < bins.Length; tone++)
            {
                int point = symbol * bins.Length + tone;
                Iq error = (kept.Frame.Constellation.Span[point] - points[point]) * map.ToneRotation[tone];
                errors[bins[tone]] = ToComplex(error) * channel[bins[tone]];
            }

            // Noise on the pilots turns a whole symbol, which would pass for phase noise.
            Complex common = bins.Aggregate(Complex.Zero, (sum, bin) =>
                sum + errors[bin] * Complex.Conjugate(received[bin])
            );
            common /= bins.Sum(bin => Power(received[bin]));
            Array.ForEach(bins, bin => errors[bin] -= common * received[bin]);
            yield return new(sent, received, errors);
        }
    }

    /// <summary>By FFT bin: what was sent, that through the channel, and the error on the data subcarriers.</summary>
    private sealed record Symbol(Complex[] Sent, Complex[] Received, Complex[] Error);
}
