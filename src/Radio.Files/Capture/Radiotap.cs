using System.Buffers.Binary;

namespace Radio.Files.Capture;

/// <summary>What a radiotap header (radiotap.org) says about a frame.</summary>
internal sealed record Radiotap
{
    public const int MaxWrittenLength = 64;

    // Field numbers. Fields come in this order, each aligned from the start of the header.
    private const int Timer = 0,
        Flags = 1,
        Rate = 2,
        Channel = 3,
        RelativeSignal = 12,
        Mcs = 19,
        AggregateStatus = 20,
        VhtField = 21,
        HeField = 23,
        MoreFields = 31;
    private const byte EndsInFcsFlag = 0x10,
        PaddedFlag = 0x20,
        BadFcsFlag = 0x40;

    /// <summary>Whether the frame ends in its FCS.</summary>
    public bool HasFcs { get; init; } = true;

    public bool BadFcs { get; init; }

    /// <summary>The driver put padding between the MAC header and the body.</summary>
    public bool Padded { get; init; }

    /// <summary>The rate of a legacy frame.</summary>
    public double? RateMbps { get; init; }

    public HtFacts? Ht { get; init; }

    public VhtFacts? Vht { get; init; }

    public HeFacts? He { get; init; }

    /// <summary>A number that the parts of one A-MPDU share.</summary>
    public uint? Aggregate { get; init; }

    public double? FrequencyHz { get; init; }

    /// <summary>The channel's width: 10 and 5 MHz are flagged as half and quarter rate.</summary>
    public double BandwidthHz { get; init; } = 20e6;

    /// <summary>The level above an arbitrary reference, from 0 to 255.</summary>
    public double? SignalDb { get; init; }

    private static ReadOnlySpan<byte> Alignments =>
        [8, 1, 1, 2, 2, 1, 1, 2, 2, 2, 1, 1, 1, 1, 2, 2, 1, 1, 4, 1, 4, 2, 8, 2];

    private static ReadOnlySpan<byte> Sizes =>
        [8, 1, 1, 4, 2, 1, 1, 2, 2, 2, 1, 1, 1, 1, 2, 2, 1, 1, 8, 3, 8, 12, 12, 12];

    /// <summary>Returns null for a malformed header.</summary>
    public static Radiotap? Read(ReadOnlySpan<byte> packet, out int length)
    {
        length = packet.Length >= 8 && packet[0] == 0 ? BinaryPrimitives.ReadUInt16LittleEndian(packet[2..]) : 0;
        if (length < 8 || length > packet.Length)
        {
            return null;
        }

        ReadOnlySpan<byte> header = packet[..length];
        uint present = BinaryPrimitives.ReadUInt32LittleEndian(header[4..]);
        int position = 8;
        while (
            position <= length && BinaryPrimitives.ReadUInt32LittleEndian(header[(position - 4)..]) >> MoreFields != 0
        )
        {
            position += 4;
        }

        var facts = new Radiotap { HasFcs = false };
        for (int field = 0; field <= HeField; field++)
        {
            if ((present >> field & 1) != 0)
            {
                position = Aligned(position, field) + Sizes[field];
                if (position > length)
                {
                    return null;
                }

                facts = facts.With(field, header[(position - Sizes[field])..position]);
            }
        }

        return facts;
    }

    /// <summary>Returns the length written, at most <see cref="MaxWrittenLength"/>.</summary>
    public int Write(Span<byte> header, ulong timerMicroseconds)
    {
        header[..MaxWrittenLength].Clear();
        uint present = 0;
        int length = 8;
        BinaryPrimitives.WriteUInt64LittleEndian(Add(header, Timer), timerMicroseconds);
        Add(header, Flags)[0] = (byte)((HasFcs ? EndsInFcsFlag : 0) | (BadFcs ? BadFcsFlag : 0));
        if (RateMbps is double rate)
        {
            Add(header, Rate)[0] = byte.CreateSaturating(Math.Round(2 * rate));
        }

        if (FrequencyHz is double frequency)
        {
            const int Ofdm = 0x40,
                Band2GHz = 0x80,
                Band5GHz = 0x100,
                HalfRate = 0x4000,
                QuarterRate = 0x8000;
            int band = frequency switch
            {
                >= 2.3e9 and < 2.6e9 => Band2GHz,
                >= 4.9e9 => Band5GHz,
                _ => 0,
            };
            Span<byte> channel = Add(header, Channel);
            BinaryPrimitives.WriteUInt16LittleEndian(channel, ushort.CreateSaturating(Math.Round(frequency / 1e6)));
            BinaryPrimitives.WriteUInt16LittleEndian(
                channel[2..],
                (ushort)(
                    Ofdm
                    | band
                    | BandwidthHz switch
                    {
                        10e6 => HalfRate,
                        5e6 => QuarterRate,
                        _ => 0,
                    }
                )
            );
        }

        if (SignalDb is double signal)
        {
            Add(header, RelativeSignal)[0] = byte.CreateSaturating(Math.Round(signal));
        }

        Ht?.Write(Add(header, Mcs));
        if (Aggregate is uint reference)
        {
            BinaryPrimitives.WriteUInt32LittleEndian(Add(header, AggregateStatus), reference);
        }

        Vht?.Write(Add(header, VhtField));
        He?.Write(Add(header, HeField));
        BinaryPrimitives.WriteUInt16LittleEndian(header[2..], (ushort)length);
        BinaryPrimitives.WriteUInt32LittleEndian(header[4..], present);
        return length;

        Span<byte> Add(Span<byte> into, int field)
        {
            present |= 1u << field;
            length = Aligned(length, field) + Sizes[field];
            return into[(length - Sizes[field])..length];
        }
    }

    private static int Aligned(int position, int field) => (position + Alignments[field] - 1) & -Alignments[field];

    private Radiotap With(int field, ReadOnlySpan<byte> value) =>
        field switch
        {
            Flags => this with
            {
                HasFcs = (value[0] & EndsInFcsFlag) != 0,
                BadFcs = (value[0] & BadFcsFlag) != 0,
                Padded = (value[0] & PaddedFlag) != 0,
            },
            Rate => this with { RateMbps = value[0] / 2.0 },
            Channel => this with
            {
                FrequencyHz = BinaryPrimitives.ReadUInt16LittleEndian(value) * 1e6,
                BandwidthHz = (value[3] >> 6) switch
                {
                    1 => 10e6,
                    2 => 5e6,
                    _ => 20e6,
                },
            },
            RelativeSignal => this with { SignalDb = value[0] },
            Mcs => this with { Ht = HtFacts.Read(value) },
            AggregateStatus => this with { Aggregate = BinaryPrimitives.ReadUInt32LittleEndian(value) },
            VhtField => this with { Vht = VhtFacts.Read(value) },
            HeField => this with { He = HeFacts.Read(value) },
            _ => this,
        };
}
