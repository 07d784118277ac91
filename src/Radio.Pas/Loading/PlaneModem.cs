using System.Numerics.Tensors;
using Radio.Coding;
using Radio.Vectors;

namespace Radio.Pas.Loading;

/// <summary>Maps and demaps a loaded frame one subcarrier at a time, since each has its own constellation.</summary>
internal sealed class PlaneModem(Workspace work)
{
    // The demapper takes this many symbols of one subcarrier for one symbol of as many subcarriers.
    private const int RowPoints = PointMetrics.FewestDimensions / 2;

    private readonly Demapper?[] demappers = new Demapper?[PointMetrics.MaxBitsPerDimension + 1];
    private readonly Scratch<Iq> column = new();

    public void Map(BitPlanes planes, Span<byte> sequence, Span<Iq> points)
    {
        ReadOnlySpan<ToneClass> tones = planes.Load.Tones;
        float gain = planes.Load.Gain;
        for (int tone = 0; tone < tones.Length; tone++)
        {
            (float[] values, int dimensions) = (tones[tone].Values, tones[tone].Dimensions);
            ReadOnlySpan<byte> labels = Labels(planes, sequence, tone);
            for (int point = tone, next = 0; point < points.Length; point += tones.Length, next += dimensions)
            {
                float inPhase = dimensions > 0 ? values[labels[next]] : 0;
                float quadrature = dimensions > 1 ? values[labels[next + 1]] : 0;
                points[point] = new(inPhase * gain, quadrature * gain);
            }
        }
    }

    public void Demap(BitPlanes planes, ReadOnlySpan<Iq> points, ReadOnlySpan<float> snr, Span<sbyte> sequence)
    {
        ReadOnlySpan<ToneClass> tones = planes.Load.Tones;
        int rowCount = (planes.Size.Symbols + RowPoints - 1) / RowPoints;
        Span<Iq> own = column.Take(rowCount * RowPoints);
        Span<float> ownSnr = stackalloc float[RowPoints];
        own[planes.Size.Symbols..].Clear();
        for (int tone = 0; tone < tones.Length; tone++)
        {
            ToneClass kind = tones[tone];
            if (kind.Bits == 0)
            {
                continue;
            }

            for (int symbol = 0; symbol < planes.Size.Symbols; symbol++)
            {
                own[symbol] = points[symbol * tones.Length + tone];
            }

            ownSnr.Fill(snr[tone]);
            Demapper demapper = demappers[kind.LabelBits] ??= new(RowPoints, 2 * kind.LabelBits, Simd.Width);
            Span<sbyte> rows = work.Quantised.Rows.TakeWithSlack(rowCount * demapper.RowLength);
            var received = new ReceivedSymbols(own, ownSnr, kind.Scale * planes.Load.Gain);
            demapper.Quantised(
                received,
                [new(rowCount, kind.Priors)],
                work.Exact,
                LayeredDecoder.LlrScale,
                LayeredDecoder.MaxLlr,
                rows
            );
            for (int bit = 0; bit < kind.LabelBits; bit++)
            {
                CopyPlane(rows[(bit * 2 * RowPoints)..], kind, planes.Of(sequence, tone, bit));
            }
        }
    }

    private static void CopyPlane(ReadOnlySpan<sbyte> rows, ToneClass kind, Span<sbyte> plane)
    {
        const int Run = 2 * RowPoints;
        if (kind.Dimensions == 1)
        {
            for (int symbol = 0; symbol < plane.Length; symbol++)
            {
                plane[symbol] = rows[2 * symbol];
            }

            return;
        }

        int done = 0;
        for (; done + Run <= plane.Length; done += Run)
        {
            rows.Slice(done * kind.LabelBits, Run).CopyTo(plane.Slice(done, Run));
        }

        rows.Slice(done * kind.LabelBits, plane.Length - done).CopyTo(plane[done..]);
    }

    private Span<byte> Labels(BitPlanes planes, Span<byte> sequence, int tone)
    {
        Span<byte> labels = work.Levels.Take(planes.Length(tone));
        labels.Clear();
        for (int bit = planes.Load.Tones[tone].LabelBits - 1; bit >= 0; bit--)
        {
            TensorPrimitives.Add(labels, labels, labels);
            TensorPrimitives.Add(labels, planes.Of(sequence, tone, bit), labels);
        }

        return labels;
    }
}
