namespace Radio.Vectors;

/// <summary>
/// A vector of floats. A kernel written once against this interface is specialised by the JIT for each width.
/// Loads and stores are unchecked: the kernel checks its spans first.
/// </summary>
internal partial interface IFloats<T>
    where T : struct, IFloats<T>
{
    static abstract int Count { get; }

    static abstract T Broadcast(float value);

    static abstract T Load(ref readonly float source, int offset);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    /// <summary>a * b + c, fused where the processor can.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    static abstract T Min(T a, T b);

    static abstract T Max(T a, T b);

    static abstract T Abs(T a);

    static abstract T Floor(T a);

    void Store(ref float destination, int offset);

    float Sum();
}
