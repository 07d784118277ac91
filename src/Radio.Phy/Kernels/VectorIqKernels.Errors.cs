using System.Runtime.CompilerServices;
using Radio.Vectors;

namespace Radio.Phy.Kernels;

// The loops that compare points with a constellation. The last vector of a row overlaps the one before.
internal sealed partial class VectorIqKernels<T>
{
    public override void Slice(ReadOnlySpan<Iq> points, float unit, Iq limit, Span<Iq> nearest)
    {
        if (points.Length < Lanes)
        {
            base.Slice(points, unit, limit, nearest);
            return;
        }

        ref Iq x = ref First(points, points.Length),
            z = ref First(nearest, points.Length);
        var grid = new Grid(unit, limit);
        for (int next = 0; next < points.Length; next += Lanes)
        {
            int i = Math.Min(next, points.Length - Lanes);
            Store(grid.Nearest(Load(ref x, i)), ref z, i);
        }
    }

    public override void SumSquaredErrors(ReadOnlySpan<Iq> a, ReadOnlySpan<Iq> b, int stride, Span<Iq> sums)
    {
        if (sums.Length < Lanes)
        {
            base.SumSquaredErrors(a, b, stride, sums);
            return;
        }

        ref Iq x = ref First(a, a.Length),
            y = ref First(b, a.Length);
        for (int next = 0, end = EndOfRows(a, stride, sums.Length); next < sums.Length; next += Lanes)
        {
            int column = Math.Min(next, sums.Length - Lanes);
            T sum = default;
            for (int i = column; i < column + end; i += stride)
            {
                T error = Load(ref x, i) - Load(ref y, i);
                sum = T.MultiplyAdd(error, error, sum);
            }

            Store(sum, ref sums[column], 0);
        }
    }

    public override void SumSlicingErrors(ReadOnlySpan<Iq> points, float unit, Iq limit, int stride, Span<Iq> sums)
    {
        if (sums.Length < Lanes)
        {
            base.SumSlicingErrors(points, unit, limit, stride, sums);
            return;
        }

        ref Iq x = ref First(points, points.Length);
        int end = EndOfRows(points, stride, sums.Length);
        var grid = new Grid(unit, limit);
        for (int next = 0; next < sums.Length; next += Lanes)
        {
            int column = Math.Min(next, sums.Length - Lanes);
            T sum = default;
            for (int i = column; i < column + end; i += stride)
            {
                T point = Load(ref x, i);
                T error = point - grid.Nearest(point);
                sum = T.MultiplyAdd(error, error, sum);
            }

            Store(sum, ref sums[column], 0);
        }
    }

    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Grid(float unit, Iq limit)
    {
        private readonly T cellsPerUnit = T.Broadcast(0.5f / unit);
        private readonly T units = T.Broadcast(unit);
        private readonly T high = T.BroadcastIq(limit);
        private readonly T low = default(T) - T.BroadcastIq(limit);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Nearest(T points)
        {
            T odd = T.MultiplyAdd(T.Floor(points * cellsPerUnit), T.Broadcast(2), T.Broadcast(1));
            return T.Min(T.Max(odd * units, low), high);
        }
    }
}
