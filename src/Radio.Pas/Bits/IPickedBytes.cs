namespace Radio.Pas;

/// <summary>The step of <see cref="Gather"/> that differs by vector width: a vector of bytes picked from windows of a source.</summary>
internal interface IPickedBytes<T>
    where T : struct, IPickedBytes<T>
{
    static abstract int Count { get; }

    /// <summary>How many source bytes one shuffle can reach.</summary>
    static abstract int Window { get; }

    /// <summary>Lane i becomes picked[i] | (window[step[i]] &amp; step[Count + i]).</summary>
    static abstract T Pick(T picked, ref readonly byte window, ref readonly byte step);

    void StoreBytes(ref byte destination);

    /// <summary>Stores one bit a lane, set where the lane is not zero.</summary>
    void StoreBits(ref byte destination);
}
