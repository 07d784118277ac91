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
        bool split = aggregate && !field.Mode.IsCompatible;
        (int position, int index) = (0, 0);
        while (split && Aggregate.TryNext(field.Mode.Format, field.OnAirPsdu, ref position, out Range range))
        {
            int offset = range.Start.Value;
            while (index < parts.Count && parts[index].Offset < offset)
            {
                index++;
            }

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
            int offset = aggregate && !split ? Aggregate.DelimiterLength : 0;
            parts.Add(new Mpdu(offset, field.Mode, psdu, onAir, field.FcsOk));
            return field.FcsOk;
        }

        return parts.TrueForAll(part => part.FcsOk)
            && !HasUnexplainedBytes(field.OnAirPsdu[..Math.Min(position, field.OnAirPsdu.Length)]);
    }

    // Between MPDUs there are only delimiters and padding, unless a damaged delimiter hid one.
    private bool HasUnexplainedBytes(ReadOnlySpan<byte> psdu)
    {
        const int DelimiterAndPadding = 8;

        int explained =
            parts.Sum(part => part.Psdu.Length + DelimiterAndPadding)
            + psdu.Count(Aggregate.EmptyDelimiter) * Aggregate.DelimiterLength;
        return explained < psdu.Length;
    }
}

/// <summary>One MAC frame; its offset within an A-MPDU is 0 when it stands alone.</summary>
internal readonly record struct Mpdu(int Offset, Mode Mode, byte[] Psdu, byte[] OnAirPsdu, bool FcsOk);
