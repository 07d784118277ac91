namespace Radio.Vectors;

/// <summary>
/// The step of a gather that differs by vector width: a vector of bytes picked from windows of a source.
/// </summary>
internal interface IPickedBytes<T>
    where T : struct, IPickedBytes<T>
{
    static abstract int Count { get; }

    /// <summary>How many source bytes one shuffle can reach.</summary>
    static abstract int Window { get; }

    static abstract T Load(ref readonly byte source);

    /// <summary>Lane i becomes picked[i] | (window[indices[i]] &amp; masks[i]).</summary>
    static abstract T Pick(T picked, ref readonly byte window, T indices, T masks);

    /// <summary>Stores the lanes, or one bit for each that says whether it is not zero.</summary>
    void Store(ref byte destination, bool asBits);
}
