using System.Numerics;

namespace Radio.Phy.Imbalance;

/// <summary>The IQ imbalance of both ends. Each turns a signal x into x + image conj(x), apart from a gain.</summary>
internal readonly record struct Images(Iq Receiver, Iq Transmitter);

/// <summary>
/// The normal equations of a least-squares fit of both images. Those of several frames add up.
/// </summary>
/// <param name="Receiver">The energy of what the receiver's image would add to the tones.</param>
/// <param name="Transmitter">The same for the transmitter's.</param>
/// <param name="Cross">The correlation of the two.</param>
/// <param name="ReceiverMatch">The correlation of the first with the tones.</param>
/// <param name="TransmitterMatch">That of the second.</param>
internal readonly record struct ImageEquations(
    double Receiver,
    double Transmitter,
    Complex Cross,
    Complex ReceiverMatch,
    Complex TransmitterMatch
)
{
    // Keeps the equations solvable through rounding when both images look exactly alike.
    private const double LeastDamping = 1e-4;

    /// <summary>
    /// From 0, when the two images look alike, as they do without a carrier offset, to 1 when they are unrelated.
    /// </summary>
    public double Separation => Receiver > 0 ? 1 - Cross.Magnitude * Cross.Magnitude / (Receiver * Transmitter) : 0;

    /// <summary>The image that fits best if the receiver has none.</summary>
    public Iq TransmitterAlone => ToIq(TransmitterMatch / Transmitter);

    public static Complex ToComplex(Iq value) => new(value.I, value.Q);

    public ImageEquations Plus(in ImageEquations other, double weight) =>
        new(
            Receiver + weight * other.Receiver,
            Transmitter + weight * other.Transmitter,
            Cross + weight * other.Cross,
            ReceiverMatch + weight * other.ReceiverMatch,
            TransmitterMatch + weight * other.TransmitterMatch
        );

    /// <summary>Turns equations for what is left after a correction into those for the whole images.</summary>
    public ImageEquations Including(in Images corrected)
    {
        (Complex receiver, Complex transmitter) = (ToComplex(corrected.Receiver), ToComplex(corrected.Transmitter));
        return this with
        {
            ReceiverMatch = ReceiverMatch + Receiver * receiver + Cross * transmitter,
            TransmitterMatch = TransmitterMatch + Complex.Conjugate(Cross) * receiver + Transmitter * transmitter,
        };
    }

    /// <param name="damping">The noise variance over the variance expected of an image.</param>
    public Images Solve(double damping)
    {
        damping += LeastDamping * Transmitter;
        (double receiver, double transmitter) = (Receiver + damping, Transmitter + damping);
        double determinant = receiver * transmitter - Cross.Magnitude * Cross.Magnitude;
        return new(
            ToIq((transmitter * ReceiverMatch - Cross * TransmitterMatch) / determinant),
            ToIq((receiver * TransmitterMatch - Complex.Conjugate(Cross) * ReceiverMatch) / determinant)
        );
    }

    /// <summary>The energy that a solution takes out of the errors.</summary>
    public double Explained(in Images solution) =>
        (ToComplex(solution.Receiver.Conjugate) * ReceiverMatch).Real
        + (ToComplex(solution.Transmitter.Conjugate) * TransmitterMatch).Real;

    private static Iq ToIq(Complex value) => new((float)value.Real, (float)value.Imaginary);
}
