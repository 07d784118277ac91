namespace Radio.Coding;

/// <summary>
/// Offsets into the slots of <see cref="VectorLayered{T}"/>: of each column's first bit, and of each circulant's beliefs
/// before an iteration and during it.
/// </summary>
internal sealed class LayeredRoutes
{
    // Follows one iteration; latest says which slot holds each column and how it is rotated.
    private LayeredRoutes(LdpcCode code, int stride, (int Slot, int Shift)[] latest)
    {
        int size = code.BlockSize;
        int Find(Circulant block) =>
            latest[block.Column].Slot * stride + (block.Shift - latest[block.Column].Shift + size) % size;

        IReadOnlyList<Circulant[]> layers = code.Layers;
        Deciding = [.. Enumerable.Range(0, LdpcCode.Columns).Select(column => Find(new Circulant(column, 0)))];
        Checking = [.. layers.Select(layer => Array.ConvertAll(layer, Find))];
        Updating = new int[layers.Count][];
        int slot = LdpcCode.Columns;
        for (int layer = 0; layer < layers.Count; layer++)
        {
            Updating[layer] = Array.ConvertAll(layers[layer], Find);
            foreach (Circulant block in layers[layer])
            {
                latest[block.Column] = (slot++, block.Shift);
            }
        }
    }

    public int[] Deciding { get; }

    public int[][] Checking { get; }

    public int[][] Updating { get; }

    /// <summary>The routes of the first iteration and of all later ones, for slots of <paramref name="stride"/> bytes.</summary>
    public static (LayeredRoutes Loaded, LayeredRoutes Iterated) Plan(LdpcCode code, int stride)
    {
        (int Slot, int Shift)[] latest = [.. Enumerable.Range(0, LdpcCode.Columns).Select(column => (column, 0))];
        var loaded = new LayeredRoutes(code, stride, latest);
        return (loaded, new LayeredRoutes(code, stride, latest));
    }
}
