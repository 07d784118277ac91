using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Radio.Vectors;

[method: MethodImpl(AggressiveInlining)]
internal readonly partial struct Floats512(Vector512<float> lanes) : IFloats<Floats512>
{
    public readonly Vector512<float> Lanes = lanes;

    public static int Count => Vector512<float>.Count;

    [MethodImpl(AggressiveInlining)]
    public static Floats512 Broadcast(float value) => new(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Floats512 Load(ref readonly float source, int offset) =>
        new(Vector512.LoadUnsafe(in source, (uint)offset));

    [MethodImpl(AggressiveInlining)]
    public static Floats512 operator +(Floats512 a, Floats512 b) => new(a.Lanes + b.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Floats512 operator -(Floats512 a, Floats512 b) => new(a.Lanes - b.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Floats512 operator *(Floats512 a, Floats512 b) => new(a.Lanes * b.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Floats512 operator /(Floats512 a, Floats512 b) => new(a.Lanes / b.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Floats512 MultiplyAdd(Floats512 a, Floats512 b, Floats512 c) =>
        new(Vector512.MultiplyAddEstimate(a.Lanes, b.Lanes, c.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static Floats512 Min(Floats512 a, Floats512 b) => new(Vector512.MinNative(a.Lanes, b.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static Floats512 Max(Floats512 a, Floats512 b) => new(Vector512.MaxNative(a.Lanes, b.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static Floats512 Abs(Floats512 a) => new(Vector512.Abs(a.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static Floats512 Floor(Floats512 a) => new(Vector512.Floor(a.Lanes));

    [MethodImpl(AggressiveInlining)]
    public void Store(ref float destination, int offset) => Lanes.StoreUnsafe(ref destination, (uint)offset);

    [MethodImpl(AggressiveInlining)]
    public float Sum() => Vector512.Sum(Lanes);
}
