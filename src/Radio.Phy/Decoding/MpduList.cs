namespace Radio.Phy.Decoding;

/// <summary>The best that the attempts at one data field have given: its PSDU, or each part of its A-MPDU.</summary>
internal sealed class MpduList
{
    private readonly List<Mpdu> parts = [];

    /// <summary>In the order sent.</summary>
    public IReadOnlyList<Mpdu> Parts => parts;

    public void Clear() => parts.Clear();

    /// <summary>Takes one attempt's bytes, and returns whether nothing is left to gain from another.</summary>
    public bool Add(in DecodedField field, bool aggregate)
    {
        // Parts that failed give way to this attempt's version of them.
        parts.RemoveAll(part => !part.FcsOk);
        int position = 0;
        while (aggregate && Aggregate.TryNext(field.OnAirPsdu, ref position, out Range range))
        {
            int offset = range.Start.Value;
            int index = IndexFrom(offset);
            if (index == parts.Count || parts[index].Offset != offset)
            {
                byte[] bytes = field.OnAirPsdu[range].ToArray();
                parts.Insert(index, new Mpdu(offset, field.Mode, bytes, bytes, Fcs.IsValid(bytes)));
            }
        }

        if (parts.Count == 0)
        {
            byte[] psdu = field.Psdu.ToArray();
            byte[] onAir = field.Psdu == field.OnAirPsdu ? psdu : field.OnAirPsdu.ToArray();
            parts.Add(new Mpdu(0, field.Mode, psdu, onAir, field.FcsOk));
            return field.FcsOk;
        }

        return parts.TrueForAll(part => part.FcsOk) && !HasUnexplainedBytes(field.OnAirPsdu);
    }

    private int IndexFrom(int offset)
    {
        int index = 0;
        while (index < parts.Count && parts[index].Offset < offset)
        {
            index++;
        }

        return index;
    }

    // Between MPDUs there are only delimiters and padding, unless a damaged delimiter hid one.
    private bool HasUnexplainedBytes(ReadOnlySpan<byte> psdu)
    {
        const int DelimiterAndPadding = 8;
        ReadOnlySpan<byte> emptyDelimiter = [0x00, 0x00, 0x14, 0x4E];
        int explained =
            parts.Sum(part => part.Psdu.Length + DelimiterAndPadding)
            + psdu.Count(emptyDelimiter) * emptyDelimiter.Length;
        return explained < psdu.Length;
    }
}

/// <summary>One MAC frame; its offset within an A-MPDU is 0 when it stands alone.</summary>
internal readonly record struct Mpdu(int Offset, Mode Mode, byte[] Psdu, byte[] OnAirPsdu, bool FcsOk);
