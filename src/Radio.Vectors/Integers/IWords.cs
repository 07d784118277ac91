namespace Radio.Vectors;

/// <summary>
/// A vector of 16-bit integers in one, two or four lanes of 128 bits. No operation moves data between lanes.
/// </summary>
internal interface IWords<T>
    where T : unmanaged, IWords<T>
{
    static abstract int Lanes { get; }

    /// <summary>
    /// The same eight words in every lane, given as integers because the JIT folds only those into one constant.
    /// </summary>
    static abstract T Repeat(ulong low, ulong high);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator &(T a, T b);

    static abstract T operator |(T a, T b);

    static abstract T operator ^(T a, T b);

    static abstract T operator <<(T a, int count);

    static abstract T operator >>(T a, int count);

    static abstract T Min(T a, T b);

    /// <summary>a0 b0 a1 b1 a2 b2 a3 b3.</summary>
    static abstract T InterleaveLow(T a, T b);

    /// <summary>a4 b4 a5 b5 a6 b6 a7 b7.</summary>
    static abstract T InterleaveHigh(T a, T b);

    /// <summary>
    /// Each byte of <paramref name="indices"/>, from 0 to 15, picks a byte of its lane of <paramref name="table"/>.
    /// </summary>
    static abstract T ShuffleBytes(T table, T indices);

    static abstract bool IsZero(T a);
}
