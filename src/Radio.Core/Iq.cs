using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Radio;

/// <summary>One complex baseband sample. A span of these has the memory layout of a cf32 stream.</summary>
/// <param name="I">The in-phase (real) part.</param>
/// <param name="Q">The quadrature (imaginary) part.</param>
[StructLayout(LayoutKind.Sequential)]
public readonly record struct Iq(float I, float Q)
{
    /// <summary>The squared magnitude.</summary>
    public float Power => I * I + Q * Q;

    internal float Magnitude => MathF.Sqrt(Power);

    internal float Phase => MathF.Atan2(Q, I);

    internal Iq Conjugate
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(I, -Q);
    }

    /// <summary>The complex sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Iq operator +(Iq a, Iq b) => new(a.I + b.I, a.Q + b.Q);

    /// <summary>The complex difference.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Iq operator -(Iq a, Iq b) => new(a.I - b.I, a.Q - b.Q);

    /// <summary>The complex product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Iq operator *(Iq a, Iq b) => new(a.I * b.I - a.Q * b.Q, a.I * b.Q + a.Q * b.I);

    /// <summary>The sample scaled by a real gain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Iq operator *(Iq a, float gain) => new(a.I * gain, a.Q * gain);

    /// <summary>exp(j <paramref name="radians"/>).</summary>
    internal static Iq Rotation(double radians)
    {
        (double sin, double cos) = Math.SinCos(radians);
        return new((float)cos, (float)sin);
    }

    /// <summary>The samples as I, Q, I, Q...</summary>
    internal static Span<float> AsFloats(Span<Iq> samples) => MemoryMarshal.Cast<Iq, float>(samples);

    /// <summary>The samples as I, Q, I, Q...</summary>
    internal static ReadOnlySpan<float> AsFloats(ReadOnlySpan<Iq> samples) => MemoryMarshal.Cast<Iq, float>(samples);
}
