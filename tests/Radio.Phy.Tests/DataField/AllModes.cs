using Radio.Coding;
using Radio.Pas;
using Radio.Phy.Formats;
using Radio.Shaping;

namespace Radio.Phy.Tests;

internal static class AllModes
{
    public static IEnumerable<Mode> Standard =>
        Existing(
            from spec in LegacyFormat.Instance.BaseModes.Concat(HtFormat.Instance.BaseModes)
            from ldpc in (bool[])[false, true]
            select spec with
            {
                Ldpc = ldpc,
            }
        );

    /// <summary>Every layout, constellation, code and code rate.</summary>
    public static IEnumerable<Mode> UniformPas =>
        Existing(
            from layout in PasFormat.Instance.Layouts
            from bits in (int[])[4, 6, 8]
            from rate in Enum.GetValues<CodeRate>()
            from length in (int[])[0, .. LdpcCode.Lengths]
            select new ModeSpec(PasFormat.Instance, layout, bits, rate) { Ldpc = length != 0, CodeLength = length }
        );

    public static IEnumerable<Mode> ShapedPas => Shaped(UniformPas);

    public static IEnumerable<Mode> Compatible => Shaped(Standard);

    public static byte[] RandomPsdu(int length, long seed)
    {
        byte[] psdu = new byte[length];
        new SeededRandom(seed).Fill(psdu);
        if (length >= Fcs.Length)
        {
            Fcs.Write(psdu);
        }

        return psdu;
    }

    public static (FieldHeader Header, Iq[] Points) Send(
        this DataFieldCodec codec,
        Mode mode,
        byte[] psdu,
        int state = 93
    )
    {
        FieldHeader header = DataFieldCodec.Plan(mode, psdu.Length, state);
        var points = new Iq[header.Symbols * mode.DataSubcarriers];
        codec.Encode(mode, psdu, state, points);
        return (header, points);
    }

    /// <summary>Adds noise, with the SNR counted against points of unit power, and decodes.</summary>
    public static DecodedField Receive(
        this DataFieldCodec codec,
        FieldHeader header,
        Iq[] points,
        double snrDb,
        long seed = 1
    )
    {
        float snr = (float)Decibels.ToPower(snrDb);
        Iq[] noisy = [.. points];
        new SeededRandom(seed).AddGaussian(Iq.AsFloats(noisy.AsSpan()), MathF.Sqrt(0.5f / snr));
        return codec.Decode(header, noisy, Enumerable.Repeat(snr, header.Mode.DataSubcarriers).ToArray());
    }

    private static IEnumerable<Mode> Shaped(IEnumerable<Mode> modes) =>
        Existing(modes.Select(mode => mode.Spec.ShapedBy(ShaperKind.Ess, mode.Spec.Rate - new Fraction(1, 4))));

    private static IEnumerable<Mode> Existing(IEnumerable<ModeSpec> specs) =>
        specs.Select(spec => Mode.TryCreate(spec)).OfType<Mode>();
}
