using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Radio.Vectors;

[method: MethodImpl(AggressiveInlining)]
internal readonly partial struct Floats128(Vector128<float> lanes) : IFloats<Floats128>
{
    public readonly Vector128<float> Lanes = lanes;

    public static int Count => Vector128<float>.Count;

    [MethodImpl(AggressiveInlining)]
    public static Floats128 Broadcast(float value) => new(Vector128.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Floats128 Load(ref readonly float source, int offset) =>
        new(Vector128.LoadUnsafe(in source, (uint)offset));

    [MethodImpl(AggressiveInlining)]
    public static Floats128 operator +(Floats128 a, Floats128 b) => new(a.Lanes + b.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Floats128 operator -(Floats128 a, Floats128 b) => new(a.Lanes - b.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Floats128 operator *(Floats128 a, Floats128 b) => new(a.Lanes * b.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Floats128 operator /(Floats128 a, Floats128 b) => new(a.Lanes / b.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Floats128 MultiplyAdd(Floats128 a, Floats128 b, Floats128 c) =>
        new(Vector128.MultiplyAddEstimate(a.Lanes, b.Lanes, c.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static Floats128 Min(Floats128 a, Floats128 b) => new(Vector128.MinNative(a.Lanes, b.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static Floats128 Max(Floats128 a, Floats128 b) => new(Vector128.MaxNative(a.Lanes, b.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static Floats128 Abs(Floats128 a) => new(Vector128.Abs(a.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static Floats128 Floor(Floats128 a) => new(Vector128.Floor(a.Lanes));

    [MethodImpl(AggressiveInlining)]
    public void Store(ref float destination, int offset) => Lanes.StoreUnsafe(ref destination, (uint)offset);

    [MethodImpl(AggressiveInlining)]
    public float Sum() => Vector128.Sum(Lanes);
}
