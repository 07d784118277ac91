namespace Radio.Vectors;

/// <summary>A vector of signed bytes.</summary>
internal interface IBytes<T>
    where T : unmanaged, IBytes<T>
{
    static abstract T Broadcast(sbyte value);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator ^(T a, T b);

    static abstract T AddSaturate(T a, T b);

    static abstract T SubtractSaturate(T a, T b);

    /// <summary>The magnitude, to be read as unsigned: that of -128 is 128.</summary>
    static abstract T Abs(T a);

    static abstract T MinUnsigned(T a, T b);

    static abstract T MaxUnsigned(T a, T b);

    static abstract T SelectWhereEqual(T a, T b, T equal, T different);

    static abstract T SelectWhereNegative(T a, T negative, T other);

    static abstract T NegateWhereNegative(T a, T value);

    static abstract T KeepWhereGreater(T a, T b, T value);

    /// <summary>Indices from 0 to 15 pick bytes of a little-endian table.</summary>
    static abstract T Lookup(ulong low, ulong high, T indices);

    /// <summary>Bit i is set if byte i is negative.</summary>
    static abstract ulong SignBits(T a);
}
