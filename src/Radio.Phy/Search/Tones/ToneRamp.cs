using System.Numerics;
using Radio.Phy.Kernels;

namespace Radio.Phy.Search;

/// <summary>One cell of a tone of unit amplitude, whose phase is 0 in the middle of the cell.</summary>
internal sealed class ToneRamp
{
    private const int Length = SteadyTone.CellLength;

    private readonly Iq[] samples = new Iq[Length];
    private Iq sum;

    /// <summary>In radians a sample.</summary>
    public double Frequency { get; private set; }

    public void Tune(double frequency)
    {
        Frequency = frequency;
        IqKernels.Best.FillRamp(Iq.Rotation(-frequency * (Length - 1) / 2), frequency, samples);
        sum = StreamKernels.Best.Sum(samples);
    }

    /// <summary>The tone's amplitude in a cell, apart from DC.</summary>
    public Complex Measure(ReadOnlySpan<Iq> cell, Iq dc)
    {
        Iq total = IqKernels.Best.Dot(samples, cell).Conjugate - dc * sum.Conjugate;
        return new Complex(total.I, total.Q) / Length;
    }

    public void Add(Complex amplitude, Span<Iq> cell) =>
        IqKernels.Best.AddScaled(samples, new Iq((float)amplitude.Real, (float)amplitude.Imaginary), cell);
}
