using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Radio.Vectors;

[method: MethodImpl(AggressiveInlining)]
internal readonly partial struct Floats256(Vector256<float> lanes) : IFloats<Floats256>
{
    public readonly Vector256<float> Lanes = lanes;

    public static int Count => Vector256<float>.Count;

    [MethodImpl(AggressiveInlining)]
    public static Floats256 Broadcast(float value) => new(Vector256.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Floats256 Load(ref readonly float source, int offset) =>
        new(Vector256.LoadUnsafe(in source, (uint)offset));

    [MethodImpl(AggressiveInlining)]
    public static Floats256 operator +(Floats256 a, Floats256 b) => new(a.Lanes + b.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Floats256 operator -(Floats256 a, Floats256 b) => new(a.Lanes - b.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Floats256 operator *(Floats256 a, Floats256 b) => new(a.Lanes * b.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Floats256 operator /(Floats256 a, Floats256 b) => new(a.Lanes / b.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Floats256 MultiplyAdd(Floats256 a, Floats256 b, Floats256 c) =>
        new(Vector256.MultiplyAddEstimate(a.Lanes, b.Lanes, c.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static Floats256 Min(Floats256 a, Floats256 b) => new(Vector256.MinNative(a.Lanes, b.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static Floats256 Max(Floats256 a, Floats256 b) => new(Vector256.MaxNative(a.Lanes, b.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static Floats256 Abs(Floats256 a) => new(Vector256.Abs(a.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static Floats256 Floor(Floats256 a) => new(Vector256.Floor(a.Lanes));

    [MethodImpl(AggressiveInlining)]
    public void Store(ref float destination, int offset) => Lanes.StoreUnsafe(ref destination, (uint)offset);

    [MethodImpl(AggressiveInlining)]
    public float Sum() => Vector256.Sum(Lanes);
}
