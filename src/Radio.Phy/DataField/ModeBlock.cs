using Radio.Coding;
using Radio.Pas;
using Radio.Shaping;

namespace Radio.Phy;

/// <summary>
/// The 90-bit block that tells a receiver a frame's mode, length and scrambler state: 74 bits of fields and a CRC-16, earliest
/// bit lowest. It is a pas frame's signal field and a compatible frame's descriptor. A given composition takes a second block.
/// </summary>
internal static class ModeBlock
{
    public const int Bits = 90;
    public const int Version = 1;

    private const int FieldBits = 74;
    private const int CrcStart = 0xFFFF;
    private const int CountBits = 10;
    private const int CompositionFlag = 71;

    private static readonly int[] CrcOfByte = [.. Enumerable.Range(0, 256).Select(value => Divide(value, 8))];

    public static (UInt128 First, UInt128? Second) Write(Mode mode, int length, int scramblerState)
    {
        ModeSpec spec = mode.Spec;
        bool shaped = mode.IsShaped;
        var fields = default(Fields);
        fields.Put(3, Version);
        fields.Put(12, length);
        fields.Put(7, scramblerState);
        fields.Put(2, (int)spec.Layout);
        fields.Put(2, spec.BitsPerDimension - 2);
        fields.Put(2, spec.CodeLength / ModeSpec.DefaultCodeLength);
        fields.Put(2, (int)spec.CodeRate);
        fields.Put(3, shaped ? (int)spec.Shaper! + 1 : 0);
        fields.Put(12, shaped ? spec.Rate.Numerator : 0);
        fields.Put(10, shaped ? spec.Rate.Denominator - 1 : 0);
        fields.Put(10, shaped ? mode.Scheme.Shaper!.Length - 1 : 0);
        fields.Put(6, spec.Mantissa);
        fields.Put(1, spec.Composition is null ? 0 : 1);
        fields.Put(1, mode.IsCompatible ? 1 : 0);
        fields.Put(1, spec.ShortGuard ? 1 : 0);
        UInt128 first = Sealed(fields.Value, CrcStart);
        if (mode.Scheme.Shaper?.Composition is not { } composition)
        {
            return (first, null);
        }

        var counts = default(Fields);
        for (int level = 1; level < composition.Count; level++)
        {
            counts.Put(CountBits, composition[level]);
        }

        return (first, Sealed(counts.Value, CrcOf(first)));
    }

    public static bool IsIntact(UInt128 first) => first == Sealed(first, CrcStart);

    public static bool HasSecond(UInt128 first) => ((first >> CompositionFlag) & 1) != 0;

    /// <summary>Null if a block is damaged, of another version, or names a mode that does not exist or is past the limits.</summary>
    public static (Mode Mode, int Length, int ScramblerState)? Read(UInt128 first, UInt128 second)
    {
        var fields = new Fields(first);
        if (!IsIntact(first) || fields.Take(3) != Version)
        {
            return null;
        }

        (int length, int state) = (fields.Take(12), fields.Take(7));
        (int layout, int order, int code, int codeRate, int shaper) = (
            fields.Take(2),
            fields.Take(2),
            fields.Take(2),
            fields.Take(2),
            fields.Take(3)
        );
        (int numerator, int denominator, int blockLength, int mantissa) = (
            fields.Take(12),
            fields.Take(10) + 1,
            fields.Take(10) + 1,
            fields.Take(6)
        );
        (bool composed, bool compatible, bool shortGuard) = (
            fields.Take(1) == 1,
            fields.Take(1) == 1,
            fields.Take(1) == 1
        );
        bool fitsFormat = compatible ? shaper != 0 && code == 0 && !composed : !shortGuard;
        if (
            length == 0
            || state == 0
            || layout > 2
            || order > 2
            || shaper > ShaperKinds.Names.Count
            || !fitsFormat
            || (composed && second != Sealed(second, CrcOf(first)))
        )
        {
            return null;
        }

        FrameFormat format =
            !compatible ? FrameFormat.Pas
            : layout == 0 ? FrameFormat.Legacy
            : FrameFormat.Ht;
        var spec = new ModeSpec(format, (Layout)layout, 4 + 2 * order, (CodeRate)codeRate)
        {
            Ldpc = code != 0,
            CodeLength = code * ModeSpec.DefaultCodeLength,
            ShortGuard = shortGuard,
            Mantissa = mantissa,
            Composition = composed ? ReadComposition(second, 2 << order, blockLength) : null,
        };
        if (shaper != 0)
        {
            spec = spec.ShapedBy((ShaperKind)(shaper - 1), new Fraction(numerator, denominator)) with
            {
                GivenBlockLength = blockLength,
            };
        }

        return Mode.TryCreate(spec) is Mode mode ? (mode, length, state) : null;
    }

    // The count of amplitude 1 is what the others leave of the block.
    private static string ReadComposition(UInt128 second, int levels, int blockLength)
    {
        var fields = new Fields(second);
        int[] counts = new int[levels];
        for (int level = 1; level < levels; level++)
        {
            counts[level] = fields.Take(CountBits);
        }

        counts[0] = blockLength - counts.Sum();
        return string.Join(':', counts.Select(count => Math.Max(count, 0)));
    }

    private static int CrcOf(UInt128 block) => (int)(block >> FieldBits);

    // By x^16 + x^12 + x^5 + 1, bit-reversed because the earliest bit is the lowest.
    private static int Divide(int remainder, int bits)
    {
        for (int bit = 0; bit < bits; bit++)
        {
            remainder = (remainder >> 1) ^ (-(remainder & 1) & 0x8408);
        }

        return remainder;
    }

    // The fields are nine bytes and two bits.
    private static UInt128 Sealed(UInt128 block, int crc)
    {
        UInt128 fields = block & ((UInt128.One << FieldBits) - 1);
        ulong word = (ulong)fields;
        for (int done = 0; done < FieldBits - 2; done += 8, word = done == 64 ? (ulong)(fields >> 64) : word >> 8)
        {
            crc = (crc >> 8) ^ CrcOfByte[(byte)(crc ^ (int)word)];
        }

        crc = Divide(crc ^ (int)word, 2);
        return fields | ((UInt128)(uint)crc << FieldBits);
    }

    private struct Fields(UInt128 value)
    {
        private int position;

        public UInt128 Value { get; private set; } = value;

        public void Put(int width, int field)
        {
            Value |= (UInt128)(uint)field << position;
            position += width;
        }

        public int Take(int width)
        {
            position += width;
            return (int)(Value >> (position - width)) & ((1 << width) - 1);
        }
    }
}
