using Radio.Shaping;

namespace Radio.Pas;

/// <summary>
/// The shaper of one block length. Only <see cref="ShaperCache"/> keeps its tables alive, so that cache's bound holds
/// for all threads.
/// </summary>
internal sealed class BlockCode
{
    private readonly ShaperSpec spec;
    private readonly PlainBlock? plain;
    private readonly WeakReference<IShaper?> cached = new(null);

    public BlockCode(ShaperSpec spec)
    {
        this.spec = spec;

        // A short last block of constant composition, or of coarsely rounded shells, may lose too much rate to hold its
        // bits.
        IShaper shaper = ShaperCache.TryGet(spec) ?? (plain = new(spec.Ask, spec.Length, spec.Bits));
        Energy = shaper.EnergyInUse;
    }

    public double Energy { get; }

    public IShaper Shaper
    {
        get
        {
            if (!cached.TryGetTarget(out IShaper? shaper))
            {
                cached.SetTarget(shaper = plain ?? ShaperCache.Get(spec));
            }

            return shaper;
        }
    }
}
