using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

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

    // ln(1 + exp(-x)), with x and the result in steps of 1 / LlrScale.
    private static Vector128<sbyte> Corrections => Vector128.Create(3, 2, 2, 2, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0);

    /// <summary>2 atanh(tanh(a / 2) tanh(b / 2)), for magnitudes up to <see cref="MaxMessage"/>.</summary>
    public static int Combine(int a, int b) =>
        Math.Max(Math.Min(a, b) + Corrections[Math.Min(a + b, LastCorrection)] - Corrections[Math.Min(Math.Abs(a - b), LastCorrection)], 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Combine<T>(T a, T b)
        where T : unmanaged, IBytes<T>
    {
        T last = T.Broadcast(LastCorrection);
        T raised = T.MinUnsigned(a, b) + T.Lookup(Corrections, T.MinUnsigned(a + b, last));
        T lowering = T.Lookup(Corrections, T.MinUnsigned(T.Abs(a - b), last));
        return T.MaxUnsigned(raised, lowering) - lowering;
    }
}
