using System.Runtime.CompilerServices;
using Radio.Vectors;

namespace Radio.Coding;

/// <summary>
/// The magnitudes that a check sends in the layered decoder. The exact rule is applied to its three weakest inputs,
/// which dominate the result; plain min-sum uses one.
/// </summary>
internal static class CheckRule
{
    /// <summary>Half the range of a belief, so that no one check can overturn a saturated one.</summary>
    public const sbyte MaxMessage = 63;

    private const sbyte LastCorrection = 15;

    // A byte each: ln(1 + exp(-x)) for x = 0 to 7 and 8 to 15, with x and the result in steps of 1 / LlrScale.
    private const ulong LowCorrections = 0x01_01_01_01_02_02_02_03,
        HighCorrections = 0x01;

    /// <summary>2 atanh(tanh(a / 2) tanh(b / 2)), for magnitudes up to <see cref="MaxMessage"/>.</summary>
    public static int Combine(int a, int b) =>
        Math.Max(Math.Min(a, b) + Correction(a + b) - Correction(Math.Abs(a - b)), 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Combine<T>(T a, T b)
        where T : unmanaged, IBytes<T>
    {
        T raised = T.MinUnsigned(a, b) + Correction(a + b);
        T lowering = Correction(T.Abs(a - b));
        return T.MaxUnsigned(raised, lowering) - lowering;
    }

    private static int Correction(int x) =>
        (byte)(new UInt128(HighCorrections, LowCorrections) >> (8 * Math.Min(x, LastCorrection)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Correction<T>(T x)
        where T : unmanaged, IBytes<T> =>
        T.Lookup(LowCorrections, HighCorrections, T.MinUnsigned(x, T.Broadcast(LastCorrection)));
}
