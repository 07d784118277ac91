using System.Numerics;
using Radio.Phy.Kernels;

namespace Radio.Phy.Imbalance;

/// <summary>
/// Fits the images of both ends to known symbols, by Gauss-Newton steps. It assumes nothing of the channel: an image
/// shows in how each tone changes from symbol to symbol with the content of the opposite one.
/// </summary>
internal sealed class ImageFit(KnownSymbols symbols)
{
    // The images expected: 1 dB with 10 degrees makes 0.1.
    private const double ImageVariance = 0.01;

    // Each step leaves an error of about the square of the one before.
    private const int FurtherSteps = 2;

    private readonly IqKernels kernels = IqKernels.Best;
    private readonly Iq[] errors = new Iq[symbols.Map.Stride];
    private readonly Iq[] reflected = new Iq[symbols.Map.Stride];
    private readonly Iq[] receiverInChannel = new Iq[symbols.Map.Stride];
    private readonly Iq[] transmitterInChannel = new Iq[symbols.Map.Stride];

    /// <summary>Those of the last step.</summary>
    public ImageEquations Equations { get; private set; }

    /// <summary>The variance on one tone that the last step left.</summary>
    public double Noise { get; private set; }

    /// <summary>
    /// Takes one step from aligned symbols, and returns the energy that it explained over the noise variance.
    /// </summary>
    public double Step()
    {
        (ImageEquations left, double misfit) = Correlate();
        int degrees = (symbols.Count - 1) * symbols.Map.Tones;
        double damping = misfit / degrees / ImageVariance;
        double explained = left.Explained(left.Solve(damping));
        Noise = Math.Max(misfit - explained, 0) / degrees;
        Equations = left.Including(symbols.Images);
        symbols.Images = Equations.Solve(damping);
        return explained / Noise;
    }

    /// <summary>After the first <see cref="Step"/>, brings images, phases and channel to agree.</summary>
    public void Converge()
    {
        for (int step = 0; step < FurtherSteps; step++)
        {
            symbols.Fit();
            Step();
        }

        symbols.Fit();
    }

    private (ImageEquations Equations, double Misfit) Correlate()
    {
        ImageEquations equations = default;
        double misfit = 0;
        Array.Clear(receiverInChannel);
        Array.Clear(transmitterInChannel);
        for (int symbol = 0; symbol < symbols.Count; symbol++)
        {
            ReadOnlySpan<Iq> conjugated = symbols.Conjugated(symbol);
            ReadOnlySpan<Iq> distorted = symbols.Distorted(symbol);
            kernels.Multiply(distorted, symbols.Channel, new Iq(-1, 0), errors);
            kernels.AddScaled(symbols.Corrected(symbol), new Iq(1, 0), errors);
            symbols.Mirror.Reflect(symbols.Sent(symbol), reflected);
            kernels.Multiply(reflected, symbols.Channel, new Iq(1, 0), reflected);
            kernels.AddConjugateProducts(conjugated, distorted, receiverInChannel);
            kernels.AddConjugateProducts(reflected, distorted, transmitterInChannel);

            misfit += kernels.Energy(errors, default);
            var ofSymbol = new ImageEquations(
                kernels.Energy(conjugated, default),
                kernels.Energy(reflected, default),
                Dot(reflected, conjugated),
                Dot(errors, conjugated),
                Dot(errors, reflected)
            );
            equations = equations.Plus(ofSymbol, 1);
        }

        return (WithoutChannel(equations), misfit);
    }

    // The part of an image that goes with the tone's own content cannot be told from the channel.
    private ImageEquations WithoutChannel(ImageEquations equations)
    {
        for (int tone = 0; tone < symbols.Map.Tones; tone++)
        {
            (Iq receiver, Iq transmitter) = (receiverInChannel[tone], transmitterInChannel[tone]);
            Complex cross = ImageEquations.ToComplex(transmitter * receiver.Conjugate);
            var hidden = new ImageEquations(receiver.Power, transmitter.Power, cross, 0, 0);
            equations = equations.Plus(hidden, -1.0 / symbols.Energies[tone].I);
        }

        return equations;
    }

    private Complex Dot(ReadOnlySpan<Iq> a, ReadOnlySpan<Iq> b) => ImageEquations.ToComplex(kernels.Dot(a, b));
}
