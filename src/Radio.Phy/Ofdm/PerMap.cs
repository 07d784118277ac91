namespace Radio.Phy.Ofdm;

/// <summary>One working object for each tone map, made when first needed. For one thread.</summary>
internal sealed class PerMap<T>(Func<ToneMap, T> create)
{
    private readonly Dictionary<ToneMap, T> made = [];

    public T this[ToneMap map] => made.TryGetValue(map, out T? value) ? value : made[map] = create(map);
}
